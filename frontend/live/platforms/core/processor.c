#ifdef __APPLE__
#define _XOPEN_SOURCE 700 /* ucontext.h asks for it */
#endif

#include "frontend/live/platforms/core/processor.h"

#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>

#define STACK_SIZE ((size_t)1 << 20)
#define SAMPLE_PERIOD_MS 1
#define INTERRUPT_PERIOD_MS 100

static void (*volatile take_sample)(uint64_t hash);
static void (*volatile interrupt_function)(void);

/* FNV-1a. */
static uint64_t hash_of(const void *bytes, size_t size)
{
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (size_t i = 0; i < size; i++) {
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * UINT64_C(0x100000001B3);
    }
    return hash;
}

#ifdef _WIN32

#include <windows.h>

static HANDLE firmware_thread;

static uint64_t cpu_time(void)
{
    FILETIME unused;
    FILETIME user = {0};
    GetThreadTimes(firmware_thread, &unused, &unused, &unused, &user);
    return (uint64_t)user.dwHighDateTime << 32 | user.dwLowDateTime;
}

/* Windows has no signal that interrupts a thread, so another thread halts it and acts in its place. */
static DWORD WINAPI watch(void *unused)
{
    (void)unused;
    uint64_t sampled_at = 0;
    for (;;) {
        void (*const function)(void) = interrupt_function;
        Sleep(function ? INTERRUPT_PERIOD_MS : SAMPLE_PERIOD_MS);
        const uint64_t now = cpu_time();
        if ((!function && now == sampled_at) || SuspendThread(firmware_thread) == (DWORD)-1) {
            continue;
        }
        sampled_at = now;
        CONTEXT context = {.ContextFlags = CONTEXT_CONTROL | CONTEXT_INTEGER};
        const bool is_halted = GetThreadContext(firmware_thread, &context);
        if (is_halted && function) {
            function();
        } else if (is_halted) {
            take_sample(hash_of(&context, sizeof context));
        }
        ResumeThread(firmware_thread);
    }
    return 0;
}

void processor_sample_registers(void (*take)(uint64_t hash))
{
    take_sample = take;
    if (!firmware_thread) {
        firmware_thread = OpenThread(THREAD_ALL_ACCESS, FALSE, GetCurrentThreadId());
        CloseHandle(CreateThread(NULL, STACK_SIZE, watch, NULL, 0, NULL));
    }
}

void processor_interrupt_soon(void (*function)(void))
{
    interrupt_function = function;
}

void processor_catch_signal(int number, void (*handler)(int number))
{
    void (*const before)(int) = signal(number, handler);
    if (before != SIG_DFL) {
        signal(number, before);
    }
}

struct coroutine {
    void *fiber;
    void (*entry)(void);
};

static void WINAPI enter_fiber(void *coroutine)
{
    ((struct coroutine *)coroutine)->entry();
}

struct coroutine *coroutine_create(void (*entry)(void))
{
    static void *first_fiber;
    if (!first_fiber) {
        first_fiber = ConvertThreadToFiber(NULL);
    }
    struct coroutine *coroutine = first_fiber ? malloc(sizeof *coroutine) : NULL;
    if (coroutine) {
        *coroutine = (struct coroutine){entry ? CreateFiber(STACK_SIZE, enter_fiber, coroutine) : first_fiber, entry};
    }
    if (coroutine && !coroutine->fiber) {
        free(coroutine);
        return NULL;
    }
    return coroutine;
}

void coroutine_switch(struct coroutine *from, struct coroutine *to)
{
    (void)from;
    SwitchToFiber(to->fiber);
}

void coroutine_destroy(struct coroutine *coroutine)
{
    if (coroutine && coroutine->entry) {
        DeleteFiber(coroutine->fiber);
    }
    free(coroutine);
}

#else

#include <errno.h>
#include <sys/time.h>
#include <ucontext.h>

static const struct itimerval sample_timer = {{.tv_usec = SAMPLE_PERIOD_MS * 1000},
                                              {.tv_usec = SAMPLE_PERIOD_MS * 1000}};
static const struct itimerval interrupt_timer = {{.tv_usec = INTERRUPT_PERIOD_MS * 1000},
                                                 {.tv_usec = INTERRUPT_PERIOD_MS * 1000}};

static void on_cpu_timer(int number, siginfo_t *details, void *context)
{
    (void)number;
    (void)details;
    const int interrupted_errno = errno;
    const ucontext_t *interrupted = context;
#ifdef __APPLE__
    take_sample(hash_of(&interrupted->uc_mcontext->__ss, sizeof interrupted->uc_mcontext->__ss));
#else
    take_sample(hash_of(&interrupted->uc_mcontext, sizeof interrupted->uc_mcontext));
#endif
    errno = interrupted_errno;
}

void processor_sample_registers(void (*take)(uint64_t hash))
{
    take_sample = take;
    /* SA_NODEFER, since `take` may call firmware that spins in its turn. */
    const struct sigaction action = {.sa_sigaction = on_cpu_timer, .sa_flags = SA_SIGINFO | SA_RESTART | SA_NODEFER};
    (void)sigaction(SIGVTALRM, &action, NULL);
    (void)setitimer(ITIMER_VIRTUAL, &sample_timer, NULL);
}

static void on_alarm(int number)
{
    (void)number;
    interrupt_function();
}

void processor_interrupt_soon(void (*function)(void))
{
    interrupt_function = function;
    (void)sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_alarm, .sa_flags = SA_RESTART}, NULL);
    (void)setitimer(ITIMER_REAL, &interrupt_timer, NULL);
}

void processor_catch_signal(int number, void (*handler)(int number))
{
    struct sigaction before;
    if (sigaction(number, NULL, &before) == 0 && before.sa_handler == SIG_DFL) {
        (void)sigaction(number, &(struct sigaction){.sa_handler = handler, .sa_flags = SA_RESTART}, NULL);
    }
}

struct coroutine {
    ucontext_t context;
    char stack[];
};

static bool prepare_context(struct coroutine *coroutine, void (*entry)(void))
{
    if (getcontext(&coroutine->context) != 0) {
        return false;
    }
    coroutine->context.uc_stack = (stack_t){.ss_sp = coroutine->stack, .ss_size = STACK_SIZE};
    makecontext(&coroutine->context, entry, 0);
    return true;
}

struct coroutine *coroutine_create(void (*entry)(void))
{
    struct coroutine *coroutine = calloc(1, sizeof *coroutine + (entry ? STACK_SIZE : 0));
    if (coroutine && entry && !prepare_context(coroutine, entry)) {
        free(coroutine);
        return NULL;
    }
    return coroutine;
}

void coroutine_switch(struct coroutine *from, struct coroutine *to)
{
    (void)swapcontext(&from->context, &to->context);
}

void coroutine_destroy(struct coroutine *coroutine)
{
    free(coroutine);
}

#endif
