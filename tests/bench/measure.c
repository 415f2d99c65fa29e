/* measure COMMAND...: prints its wall time and CPU time in seconds, and its peak memory in KiB. Its output is dropped.
 * Python cannot do this itself: the kernel counts the parent's memory into a child's peak. */
#include "clock.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

int main(int argc, char **argv)
{
    int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (argc < 2 || nowhere < 0)
        return 2;
    double start = seconds_on(CLOCK_MONOTONIC);
    pid_t child = fork();
    if (child == 0) {
        dup2(nowhere, STDOUT_FILENO);
        execvp(argv[1], argv + 1);
        perror(argv[1]);
        _exit(127);
    }
    int status;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0)
        return 1;
    printf("%.6f %.6f %ld\n", seconds_on(CLOCK_MONOTONIC) - start,
           seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime), usage.ru_maxrss);
    return 0;
}
