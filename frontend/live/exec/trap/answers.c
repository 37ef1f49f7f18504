#include "frontend/live/exec/trap/answers.h"

#include "frontend/live/exec/device/i2c_dev.h"
#include "frontend/live/exec/device/user_memory.h"
#include "frontend/live/exec/trap/caller.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define DEVICE_MODE (S_IFCHR | 0666)
#define DEVICE_BLOCK_SIZE 4096
#define DEVICE_INODE 0x12C

/* What a call's first arguments are. */
enum subject { OF_PATH, OF_FOLDER_AND_PATH, OF_DEVICE, OF_FOLDER, OF_TIME };

/* When the filter stops it. */
enum trap_condition { ALWAYS, UNLESS_MARKED, IF_I2C_REQUEST, IF_GET_FLAGS };

struct call {
    struct shared_state *run;
    int trap;
    uint64_t id;
    pid_t caller;
    bool is_foreign; /* from a 32-bit program */
    int number;
    int descriptor;       /* or the folder */
    char path[PATH_MAX];  /* empty for a call on the descriptor itself */
    const __u64 *rest;    /* the arguments after those */
    struct device device; /* once the descriptor is known to be one */
};

static void *pointer(uint64_t argument)
{
    return (void *)(uintptr_t)argument; /* NOLINT(performance-no-int-to-ptr): it is the caller's */
}

/* ---- Time ---- */

static void pace_for_caller(const struct call *call, const char *doing)
{
    char cause[128];
    caller_name(call->caller, cause, 32);
    text_append(cause, sizeof cause, " %s", doing);
    start_pacing(call->run, caller_process(call->caller), cause);
}

static void pace_if_without_shim(const struct call *call)
{
    if (call->run->is_virtual && !call->run->paced_for && !caller_has_shim(call->caller)) {
        pace_for_caller(call, "cannot be given virtual time");
    }
}

/* In virtual time the shim makes no such call, so this one has passed it by. */
static long answer_sleep(struct call *call)
{
    const bool has_clock = call->number != SCMP_SYS(nanosleep);
    const clockid_t clock = has_clock ? (clockid_t)call->rest[0] : CLOCK_MONOTONIC;
    struct timespec time;
    if (!call->run->paced_for && clock >= 0 && clock != CLOCK_PROCESS_CPUTIME_ID &&
        copy_from_user(call->caller, &time, pointer(call->rest[has_clock ? 2 : 0]), sizeof time) && time.tv_sec >= 0 &&
        (unsigned long)time.tv_nsec < SECOND && (time.tv_sec || time.tv_nsec)) {
        pace_for_caller(call, "sleeps by calling the kernel directly");
    }
    return PASS_ON;
}

/* What the shim does before a transfer, for a caller that has passed it by. */
static void prepare_transfer(const struct call *call)
{
    static pid_t last_caller;
    if (!call->run->is_virtual || call->run->has_ended) {
        return;
    }
    if (call->caller != last_caller) {
        last_caller = call->caller;
        pace_if_without_shim(call);
    }
    struct waiter *first = first_waiter(call->run);
    const sim_time now = clock_now(call->run);
    if (first && first->deadline <= now) {
        wake_waiter(first, first->ticket);
    }
    stop_at_limit(call->run);
}

/* ---- Calls on a descriptor. They are made only for the device. ---- */

static long answer_read(struct call *call)
{
    prepare_transfer(call);
    return device_transfer(&call->device, true, pointer(call->rest[0]), call->rest[1]);
}

static long answer_write(struct call *call)
{
    prepare_transfer(call);
    return device_transfer(&call->device, false, pointer(call->rest[0]), call->rest[1]);
}

static long answer_readv(struct call *call)
{
    prepare_transfer(call);
    return device_transfer_vector(&call->device, true, pointer(call->rest[0]), (int)call->rest[1]);
}

static long answer_writev(struct call *call)
{
    prepare_transfer(call);
    return device_transfer_vector(&call->device, false, pointer(call->rest[0]), (int)call->rest[1]);
}

static long answer_ioctl(struct call *call)
{
    prepare_transfer(call);
    return device_control(&call->device, (unsigned)call->rest[0], pointer(call->rest[1]));
}

static long answer_lseek(struct call *call)
{
    (void)call;
    return -ESPIPE;
}

static long answer_get_flags(struct call *call)
{
    return (caller_descriptor_field(call->caller, call->descriptor, "flags") & ~O_ACCMODE) | call->device.record.access;
}

/* Has the answer called if the descriptor is the device. A real bus that the program has come by is refused. */
static long answer_on_device(struct call *call, long (*answer)(struct call *))
{
    struct stat status;
    unsigned long bus = 0;
    if (caller_stat(call->caller, call->descriptor, &status) != 0) {
        /* A process can hide from /proc. What it then takes for the bus could be anything. */
        return errno == EACCES && answer == answer_ioctl ? -EPERM : PASS_ON;
    }
    if (is_real_bus(&status, &bus)) {
        return -ENODEV;
    }
    if (!may_be_device(&status)) {
        return PASS_ON;
    }
    call->device = (struct device){call->run, call->caller, caller_reopen(call->caller, call->descriptor), {0}};
    const long result = device_load(&call->device) ? answer(call) : PASS_ON;
    close(call->device.descriptor);
    return result;
}

/* ---- Calls that take a path ---- */

/* `found` if the path leads to the simulated bus. */
static long if_bus(const struct call *call, bool follows_link, long found)
{
    unsigned long bus = 0;
    if (!caller_finds_bus(call->caller, call->descriptor, call->path, follows_link, &bus)) {
        return PASS_ON;
    }
    return bus == call->run->bus ? found : -ENOENT;
}

static long answer_open(struct call *call)
{
    uint64_t flags = call->number == SCMP_SYS(creat) ? O_WRONLY | O_CREAT : call->rest[0];
    unsigned long bus = 0;
    if ((call->number == SCMP_SYS(openat2) && !copy_from_user(call->caller, &flags, pointer(flags), sizeof flags)) ||
        !caller_finds_bus(call->caller, call->descriptor, call->path, !(flags & O_NOFOLLOW), &bus)) {
        return PASS_ON;
    }
    if (call->is_foreign) {
        say("a 32-bit program wants /dev/i2c-%lu, but only 64-bit ones can use the simulated bus", bus);
        return -ENODEV;
    }
    const int descriptor = device_open(call->run, call->run->bus, bus, (int)flags | O_CLOEXEC);
    if (descriptor < 0) {
        return descriptor;
    }
    pace_if_without_shim(call);
    const struct seccomp_notif_addfd gift = {
        .id = call->id, .srcfd = (uint32_t)descriptor, .newfd_flags = flags & O_CLOEXEC};
    const int number = ioctl(call->trap, SECCOMP_IOCTL_NOTIF_ADDFD, &gift);
    const int result = number < 0 ? -errno : number;
    close(descriptor);
    return result;
}

static long put_status(struct call *call)
{
    const struct timespec date = timespec_of(call->run->date);
    const struct stat status = {.st_ino = DEVICE_INODE,
                                .st_mode = DEVICE_MODE,
                                .st_nlink = 1,
                                .st_rdev = makedev(I2C_MAJOR, (unsigned)call->run->bus),
                                .st_blksize = DEVICE_BLOCK_SIZE,
                                .st_atim = date,
                                .st_mtim = date,
                                .st_ctim = date};
    return copy_to_user(call->caller, pointer(call->rest[0]), &status, sizeof status) ? 0 : -EFAULT;
}

static long put_extended_status(struct call *call)
{
    const struct statx_timestamp date = {.tv_sec = (int64_t)(call->run->date / SECOND)};
    const struct statx status = {.stx_mask = STATX_BASIC_STATS,
                                 .stx_ino = DEVICE_INODE,
                                 .stx_mode = DEVICE_MODE,
                                 .stx_nlink = 1,
                                 .stx_rdev_major = I2C_MAJOR,
                                 .stx_rdev_minor = (uint32_t)call->run->bus,
                                 .stx_blksize = DEVICE_BLOCK_SIZE,
                                 .stx_atime = date,
                                 .stx_mtime = date,
                                 .stx_ctime = date};
    return copy_to_user(call->caller, pointer(call->rest[2]), &status, sizeof status) ? 0 : -EFAULT;
}

static long answer_status(struct call *call, uint64_t flags, long (*put)(struct call *))
{
    if (!call->path[0]) {
        return flags & AT_EMPTY_PATH ? answer_on_device(call, put) : PASS_ON;
    }
    const long result = if_bus(call, !(flags & AT_SYMLINK_NOFOLLOW), 0);
    return result == 0 ? put(call) : result;
}

static long answer_stat(struct call *call)
{
    return answer_status(call, call->number == SCMP_SYS(lstat) ? AT_SYMLINK_NOFOLLOW : 0, put_status);
}

static long answer_fstatat(struct call *call)
{
    return answer_status(call, call->rest[1], put_status);
}

static long answer_statx(struct call *call)
{
    return answer_status(call, call->rest[0], put_extended_status);
}

static long answer_access(struct call *call)
{
    const bool stops_at_link = call->number == SCMP_SYS(faccessat2) && (call->rest[1] & AT_SYMLINK_NOFOLLOW);
    return if_bus(call, !stops_at_link, call->rest[0] & X_OK ? -EACCES : 0);
}

/* realpath asks this of each part of a path. */
static long answer_readlink(struct call *call)
{
    return if_bus(call, false, -EINVAL);
}

static long answer_getxattr(struct call *call)
{
    return if_bus(call, call->number == SCMP_SYS(getxattr), -ENODATA);
}

/* Some libraries find the buses by listing /dev. The first call of a listing gives ours alone. That does not move the
 * position, so the listing is remembered until its second call, which the kernel answers. */
static long answer_listing(struct call *call)
{
    static struct listing {
        pid_t process;
        int descriptor;
    } begun[16];
    static size_t begun_count;

    struct stat status;
    struct dirent64 entry = {.d_ino = DEVICE_INODE, .d_reclen = 32, .d_type = DT_CHR};
    text_append(entry.d_name, sizeof entry.d_name, "i2c-%lu", call->run->bus);
    char path[32] = "";
    text_append(path, sizeof path, "/dev/%s", entry.d_name);
    if (caller_stat(call->caller, call->descriptor, &status) != 0 || !is_dev_folder(&status) ||
        lstat(path, &status) == 0 || caller_descriptor_field(call->caller, call->descriptor, "pos") != 0) {
        return PASS_ON;
    }
    const struct listing this = {caller_process(call->caller), call->descriptor};
    for (size_t i = 0; i < COUNT_OF(begun); i++) {
        if (begun[i].process == this.process && begun[i].descriptor == this.descriptor) {
            begun[i].process = 0;
            return PASS_ON;
        }
    }
    if (call->rest[1] < entry.d_reclen || !copy_to_user(call->caller, pointer(call->rest[0]), &entry, entry.d_reclen)) {
        return PASS_ON;
    }
    begun[begun_count++ % COUNT_OF(begun)] = this;
    return entry.d_reclen;
}

/* ---- The table. libseccomp leaves out the calls that this processor lacks. ---- */

static const struct trapped_call {
    int number;
    enum subject subject;
    enum trap_condition condition;
    long (*answer)(struct call *call);
} trapped_calls[] = {
    {SCMP_SYS(open), OF_PATH, ALWAYS, answer_open},
    {SCMP_SYS(creat), OF_PATH, ALWAYS, answer_open},
    {SCMP_SYS(openat), OF_FOLDER_AND_PATH, ALWAYS, answer_open},
    {SCMP_SYS(openat2), OF_FOLDER_AND_PATH, ALWAYS, answer_open},
    {SCMP_SYS(stat), OF_PATH, ALWAYS, answer_stat},
    {SCMP_SYS(lstat), OF_PATH, ALWAYS, answer_stat},
    {SCMP_SYS(newfstatat), OF_FOLDER_AND_PATH, UNLESS_MARKED, answer_fstatat},
    {SCMP_SYS(statx), OF_FOLDER_AND_PATH, ALWAYS, answer_statx},
    {SCMP_SYS(access), OF_PATH, ALWAYS, answer_access},
    {SCMP_SYS(faccessat), OF_FOLDER_AND_PATH, ALWAYS, answer_access},
    {SCMP_SYS(faccessat2), OF_FOLDER_AND_PATH, ALWAYS, answer_access},
    {SCMP_SYS(readlink), OF_PATH, ALWAYS, answer_readlink},
    {SCMP_SYS(readlinkat), OF_FOLDER_AND_PATH, ALWAYS, answer_readlink},
    {SCMP_SYS(getxattr), OF_PATH, ALWAYS, answer_getxattr},
    {SCMP_SYS(lgetxattr), OF_PATH, ALWAYS, answer_getxattr},
    {SCMP_SYS(read), OF_DEVICE, UNLESS_MARKED, answer_read},
    {SCMP_SYS(pread64), OF_DEVICE, UNLESS_MARKED, answer_read},
    {SCMP_SYS(readv), OF_DEVICE, ALWAYS, answer_readv},
    {SCMP_SYS(preadv), OF_DEVICE, ALWAYS, answer_readv},
    {SCMP_SYS(preadv2), OF_DEVICE, ALWAYS, answer_readv},
    {SCMP_SYS(write), OF_DEVICE, UNLESS_MARKED, answer_write},
    {SCMP_SYS(pwrite64), OF_DEVICE, UNLESS_MARKED, answer_write},
    {SCMP_SYS(writev), OF_DEVICE, ALWAYS, answer_writev},
    {SCMP_SYS(pwritev), OF_DEVICE, ALWAYS, answer_writev},
    {SCMP_SYS(pwritev2), OF_DEVICE, ALWAYS, answer_writev},
    {SCMP_SYS(ioctl), OF_DEVICE, IF_I2C_REQUEST, answer_ioctl},
    {SCMP_SYS(lseek), OF_DEVICE, UNLESS_MARKED, answer_lseek},
    {SCMP_SYS(fcntl), OF_DEVICE, IF_GET_FLAGS, answer_get_flags},
    {SCMP_SYS(fstat), OF_DEVICE, ALWAYS, put_status},
    {SCMP_SYS(getdents64), OF_FOLDER, ALWAYS, answer_listing},
    {SCMP_SYS(nanosleep), OF_TIME, ALWAYS, answer_sleep},
    {SCMP_SYS(clock_nanosleep), OF_TIME, ALWAYS, answer_sleep},
};

static int trap_if(scmp_filter_ctx filter, int number, struct scmp_arg_cmp condition)
{
    return seccomp_rule_add(filter, SCMP_ACT_NOTIFY, number, 1, condition);
}

static int add_rule(scmp_filter_ctx filter, const struct trapped_call *row)
{
    if (row->condition == IF_I2C_REQUEST) {
        return trap_if(filter, row->number,
                       (struct scmp_arg_cmp){1, SCMP_CMP_MASKED_EQ, I2C_IOCTL_MASK, I2C_IOCTL_GROUP});
    }
    if (row->condition == IF_GET_FLAGS) {
        return trap_if(filter, row->number, (struct scmp_arg_cmp){1, SCMP_CMP_MASKED_EQ, UINT32_MAX, F_GETFL});
    }
    if (row->condition == ALWAYS) {
        return seccomp_rule_add(filter, SCMP_ACT_NOTIFY, row->number, 0);
    }
    const int problem = trap_if(filter, row->number, (struct scmp_arg_cmp){0, SCMP_CMP_LT, UNTRAPPED_MARK, 0});
    return problem
               ? problem
               : trap_if(filter, row->number, (struct scmp_arg_cmp){0, SCMP_CMP_GT, UNTRAPPED_MARK | UINT32_MAX, 0});
}

int add_trap_rules(scmp_filter_ctx filter, bool is_time_virtual)
{
    /* An io_uring opens and writes files with no system call. Its users know how to do without. */
    int problem = seccomp_rule_add(filter, SCMP_ACT_ERRNO(ENOSYS), SCMP_SYS(io_uring_setup), 0);
    problem = problem ? problem : seccomp_attr_set(filter, SCMP_FLTATR_ACT_BADARCH, SCMP_ACT_NOTIFY);
    for (size_t i = 0; i < COUNT_OF(trapped_calls) && !problem; i++) {
        problem = trapped_calls[i].subject != OF_TIME || is_time_virtual ? add_rule(filter, &trapped_calls[i]) : 0;
    }
    return problem;
}

/* A 32-bit program has numbers of its own for the calls. */
static int native_number(const struct seccomp_data *data)
{
    char *name = seccomp_syscall_resolve_num_arch(data->arch, data->nr);
    const int number = name ? seccomp_syscall_resolve_name(name) : __NR_SCMP_ERROR;
    free(name);
    return number;
}

long answer_call(struct shared_state *run, int trap, const struct seccomp_notif *notification)
{
    static struct call call;
    const struct seccomp_data *data = &notification->data;
    call.run = run;
    call.trap = trap;
    call.id = notification->id;
    call.caller = (pid_t)notification->pid;
    call.is_foreign = data->arch != seccomp_arch_native();
    call.number = call.is_foreign ? native_number(data) : data->nr;
    const struct trapped_call *row = trapped_calls;
    while (row < trapped_calls + COUNT_OF(trapped_calls) && row->number != call.number) {
        row++;
    }
    if (row == trapped_calls + COUNT_OF(trapped_calls) || (call.is_foreign && row->answer != answer_open)) {
        return PASS_ON;
    }

    const bool has_descriptor = row->subject != OF_PATH && row->subject != OF_TIME;
    call.descriptor = has_descriptor ? (int)data->args[0] : AT_FDCWD;
    call.rest = data->args + has_descriptor;
    if (row->subject == OF_PATH || row->subject == OF_FOLDER_AND_PATH) {
        const char *path = pointer(*call.rest++);
        call.path[0] = '\0';
        if (path && !copy_string_from_user(call.caller, call.path, path, sizeof call.path)) {
            return PASS_ON;
        }
    }
    return row->subject == OF_DEVICE ? answer_on_device(&call, row->answer) : row->answer(&call);
}
