#include "cli/watch/terminal.h"

#include "base/error.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

/* The alternate screen, no cursor and no wrapping; and back. */
static const char enter[] = "\033[?1049h\033[?25l\033[?7l", leave[] = "\033[m\033[?7h\033[?25h\033[?1049l";
static const int caught[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP, SIGCONT, SIGWINCH};

/* Signal handlers need these. */
static struct sigaction actions_before[DK_COUNT(caught)];
static struct termios modes_before;
static volatile sig_atomic_t claimed, has_keys, disturbed;
static volatile sig_atomic_t *stop_flag;

static void write_all(const char *bytes, size_t size)
{
    while (size) {
        ssize_t written = write(STDOUT_FILENO, bytes, size);
        if (written < 0 && errno != EINTR)
            return;
        bytes += written > 0 ? written : 0;
        size -= written > 0 ? (size_t)written : 0;
    }
}

static void give_back(void)
{
    if (!claimed)
        return;
    write_all(leave, sizeof leave - 1);
    if (has_keys)
        tcsetattr(STDIN_FILENO, TCSAFLUSH, &modes_before);
    claimed = has_keys = 0;
}

static void on_signal(int number)
{
    int saved = errno;
    if (number == SIGCONT || number == SIGWINCH) {
        disturbed = 1;
    } else if (number != SIGTSTP && number != SIGQUIT && !*stop_flag) {
        *stop_flag = 1;
    } else {
        struct sigaction ours;
        sigset_t only;
        give_back();
        sigemptyset(&only);
        sigaddset(&only, number);
        sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, &ours);
        sigprocmask(SIG_UNBLOCK, &only, NULL);
        raise(number);
        sigaction(number, &ours, NULL);
    }
    errno = saved;
}

/* So that Ctrl-Z cannot give the screen back in the middle of our use of it. */
static sigset_t hold_suspension(void)
{
    sigset_t only, before;
    sigemptyset(&only);
    sigaddset(&only, SIGTSTP);
    sigprocmask(SIG_BLOCK, &only, &before);
    return before;
}

void terminal_open(volatile sig_atomic_t *stop)
{
    stop_flag = stop;
    for (size_t i = 0; i < DK_COUNT(caught); i++)
        sigaction(caught[i], &(struct sigaction){.sa_handler = on_signal}, &actions_before[i]);
}

void terminal_close(void)
{
    sigset_t before = hold_suspension();
    give_back();
    for (size_t i = 0; i < DK_COUNT(caught); i++)
        sigaction(caught[i], &actions_before[i], NULL);
    sigprocmask(SIG_SETMASK, &before, NULL);
}

bool terminal_claim(bool *blank)
{
    pid_t foreground = tcgetpgrp(STDOUT_FILENO);
    if (foreground > 0 && foreground != getpgrp())
        return false;
    *blank = disturbed || !claimed;
    disturbed = 0;
    if (claimed)
        return true;
    sigset_t before = hold_suspension();
    claimed = 1;
    has_keys = tcgetattr(STDIN_FILENO, &modes_before) == 0;
    if (has_keys) {
        struct termios modes = modes_before;
        modes.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
        modes.c_cc[VMIN] = modes.c_cc[VTIME] = 0;
        tcsetattr(STDIN_FILENO, TCSANOW, &modes);
    }
    write_all(enter, sizeof enter - 1);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return true;
}

void terminal_size(size_t *rows, size_t *columns)
{
    struct winsize size = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    *rows = size.ws_row ? size.ws_row : 24;
    *columns = size.ws_col ? size.ws_col : 80;
}

void terminal_write(const char *bytes, size_t size)
{
    sigset_t before = hold_suspension();
    if (claimed)
        write_all(bytes, size);
    sigprocmask(SIG_SETMASK, &before, NULL);
}

static bool next_byte(char *byte)
{
    return has_keys && poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, 0) > 0 &&
           read(STDIN_FILENO, byte, 1) == 1;
}

enum terminal_key terminal_key(void)
{
    static const struct {
        const char *bytes;
        enum terminal_key key;
    } keys[] = {
        {"q", KEY_QUIT},          {"Q", KEY_QUIT},      {"r", KEY_RESET},           {"k", KEY_UP},
        {"j", KEY_DOWN},          {"b", KEY_PAGE_UP},   {" ", KEY_PAGE_DOWN},       {"g", KEY_HOME},
        {"G", KEY_END},           {"\033[A", KEY_UP},   {"\033[B", KEY_DOWN},       {"\033OA", KEY_UP},
        {"\033OB", KEY_DOWN},     {"\033[H", KEY_HOME}, {"\033[F", KEY_END},        {"\033[1~", KEY_HOME},
        {"\033[5~", KEY_PAGE_UP}, {"\033[4~", KEY_END}, {"\033[6~", KEY_PAGE_DOWN},
    };
    char typed[16] = "";
    for (size_t size = 0; next_byte(&typed[size]);) {
        typed[++size] = '\0';
        /* A sequence is taken whole, known or not: that of F2 ends in Q. */
        bool unfinished =
            typed[0] == '\033' && (size < 3 ? size == 1 || strchr("[O", typed[1]) : typed[size - 1] < '@');
        if (unfinished && size < sizeof typed - 1)
            continue;
        for (size_t i = 0; i < DK_COUNT(keys); i++)
            if (!strcmp(typed, keys[i].bytes))
                return keys[i].key;
        size = 0;
    }
    return KEY_NONE;
}
