#include "traces/replay/sound_file.h"

#include "traces/io/overwrite_guard.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define STEPS_PER_SECOND (SECOND / AUDIO_CLIP_STEP)
#define BLOCK_SAMPLES 4096

struct sound_file {
    struct sound_file *next;
    dev_t device;
    ino_t inode;
    struct audio_clip clip;
    uint16_t millivolts[];
};

/* The IN pin takes one signal, so the channels are mixed. The signal is taken to swing evenly about zero. */
static uint16_t peak_to_peak_mv(const float *frame, int channels)
{
    float sum = 0;
    for (int i = 0; i < channels; i++) {
        sum += frame[i];
    }
    const float size = (sum < 0 ? -sum : sum) / (float)channels;
    return size < 1 ? (uint16_t)lrintf(size * AUDIO_FULL_SCALE_MV) : size >= 1 ? AUDIO_FULL_SCALE_MV : 0 /* NaN */;
}

static void measure(SNDFILE *stream, const SF_INFO *info, struct sound_file *sound)
{
    float block[BLOCK_SAMPLES];
    uint64_t frame = 0;
    sf_count_t count;
    while ((count = sf_readf_float(stream, block, BLOCK_SAMPLES / info->channels)) > 0) {
        for (sf_count_t i = 0; i < count; i++, frame++) {
            const uint64_t step = frame * STEPS_PER_SECOND / (uint64_t)info->samplerate;
            if (step >= sound->clip.length) {
                return;
            }
            const uint16_t size = peak_to_peak_mv(&block[i * info->channels], info->channels);
            if (size > sound->millivolts[step]) {
                sound->millivolts[step] = size;
            }
        }
    }
}

static struct sound_file *reduce(SNDFILE *stream, const SF_INFO *info, uint64_t steps_left, struct error *error)
{
    const uint64_t rate = (uint64_t)info->samplerate;
    if (rate < STEPS_PER_SECOND) {
        error_set(error, "its sample rate is below 1 kHz");
        return NULL;
    }
    if ((uint64_t)info->frames > steps_left * rate / STEPS_PER_SECOND) {
        error_set(error, "it is too long: the sound files of one input may last an hour in all");
        return NULL;
    }
    const uint64_t steps = scale_up((uint64_t)info->frames, STEPS_PER_SECOND, rate);
    struct sound_file *sound = calloc(1, sizeof *sound + steps * sizeof *sound->millivolts);
    if (!sound) {
        error_set(error, "out of memory");
        return NULL;
    }
    sound->clip = (struct audio_clip){sound->millivolts, (uint32_t)steps};
    measure(stream, info, sound);
    if (sf_error(stream)) {
        error_set(error, "%s", sf_strerror(stream));
        free(sound);
        return NULL;
    }
    return sound;
}

static struct sound_file *find_or_read(struct sound_file **list, int descriptor, struct error *error)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode)) {
        error_set(error, "it is not a regular file");
        return NULL;
    }
    uint64_t steps_left = SOUND_TIME_LIMIT / AUDIO_CLIP_STEP;
    size_t count = 0;
    for (struct sound_file *sound = *list; sound; sound = sound->next, count++) {
        if (sound->device == status.st_dev && sound->inode == status.st_ino) {
            return sound;
        }
        steps_left -= sound->clip.length;
    }
    if (count == SOUND_FILE_LIMIT) {
        error_set(error, "one input may play at most %d different files", SOUND_FILE_LIMIT);
        return NULL;
    }
    SF_INFO info = {0};
    SNDFILE *stream = sf_open_fd(descriptor, SFM_READ, &info, SF_FALSE);
    if (!stream) {
        error_set(error, "%s", sf_strerror(NULL));
        return NULL;
    }
    struct sound_file *sound = reduce(stream, &info, steps_left, error);
    (void)sf_close(stream);
    if (sound) {
        sound->device = status.st_dev;
        sound->inode = status.st_ino;
        sound->next = *list;
        *list = sound;
    }
    return sound;
}

const struct audio_clip *sound_file_clip(struct sound_file **list, const char *path, struct error *error)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0) {
        error_set(error, "cannot open the sound file %s: %s", path, strerror(errno));
        return NULL;
    }
    guard_protect_descriptor(descriptor);
    const struct sound_file *sound = find_or_read(list, descriptor, error);
    (void)close(descriptor);
    if (!sound) {
        error_prefix(error, "cannot play %s: ", path);
        return NULL;
    }
    return &sound->clip;
}

void sound_files_destroy(struct sound_file *list)
{
    while (list) {
        struct sound_file *next = list->next;
        free(list);
        list = next;
    }
}
