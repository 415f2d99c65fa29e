/* Counts every allocation in the process, those of libraries too. For one file of a program only. A sanitizer brings
 * its own allocator, and then COUNTS_ALLOCATIONS stays undefined. */
#ifndef DK_TESTS_ALLOCATIONS_H
#define DK_TESTS_ALLOCATIONS_H

#include <stdlib.h>

static unsigned long allocations __attribute__((unused));

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SANITIZED
#endif
#endif

#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__) && !defined(SANITIZED) && !defined(__clang_analyzer__)
#define COUNTS_ALLOCATIONS
#pragma GCC visibility push(default)

void *__libc_malloc(size_t size);
void *__libc_realloc(void *block, size_t size);
void *__libc_calloc(size_t count, size_t size);

void *malloc(size_t size)
{
    allocations++;
    return __libc_malloc(size);
}

void *realloc(void *block, size_t size)
{
    allocations++;
    return __libc_realloc(block, size);
}

void *calloc(size_t count, size_t size)
{
    allocations++;
    return __libc_calloc(count, size);
}

#pragma GCC visibility pop
#endif

#endif
