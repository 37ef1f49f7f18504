/* The byte protocol: address, register pointer, pages, and the findings that the register table alone can give. */
#include "chips/core/core_internal.h"

#define UNLOCK_KEY 0xC5
/* A burst may cross a hole this wide in its page, with zeros, to reach the registers behind it. */
#define WIDEST_HOLE 16

static const struct refusal *refusal_of(const struct chip *chip, bool is_read)
{
    static const struct refusal in_reset = {RULE_RESET_ACCESS, ASSUME_IICRST,
                                            "addressed while IICRST is high, so it does not answer: drive IICRST low"};
    if (core_of(chip)->wiring.iicrst_high) {
        return &in_reset;
    }
    return model_of(chip)->refusal ? model_of(chip)->refusal(chip, is_read) : NULL;
}

bool protocol_would_acknowledge(const struct chip *chip, bool is_read)
{
    return !refusal_of(chip, is_read);
}

bool protocol_start(const struct chip *chip, bool is_read)
{
    struct chip_core *core = core_of(chip);
    const struct refusal *refusal = refusal_of(chip, is_read);
    core->history.was_addressed = true;
    if (!refusal) {
        core->message = (struct message_notes){.stamp = stamp_now(chip)};
        core->phase = is_read ? BUS_READING : BUS_AWAITS_POINTER;
        if (core->now - core->history.last_message_end >= SETTLE_TIME) {
            core->history.update_started = TIME_NEVER;
        }
        return true;
    }
    assume(chip, refusal->assumption);
    const bool is_probe = refusal->rule == RULE_WRITE_ONLY_READ && !core->has_had_pointer;
    if (!is_probe) {
        chip_report(chip, refusal->rule, stamp_now(chip), 0, "%s", refusal->message);
    }
    return false;
}

static struct place place_of(const struct chip *chip, const struct register_range *range)
{
    return (struct place){range ? page_holding(chip, range) : core_of(chip)->page, core_of(chip)->pointer};
}

static void report_strays(const struct chip *chip)
{
    struct message_notes *message = &core_of(chip)->message;
    const bool has_own_finding = message->select_failed && message->first_register == REGISTER_PAGE_SELECT;
    if (message->stray_count > 0 && !has_own_finding && is_first_in_message(chip, RULE_UNMAPPED_WRITE)) {
        report_register(chip, RULE_UNMAPPED_WRITE, message->stamp, message->stray_start,
                        "is not a register, so %u byte%s dropped: check the burst's start and length, and the page",
                        (unsigned)message->stray_count, message->stray_count == 1 ? " was" : "s were");
    }
    message->stray_count = 0;
}

static void write_stray(const struct chip *chip, uint8_t byte)
{
    struct chip_core *core = core_of(chip);
    if (!register_page_find(&chip->type->registers, core->page) ||
        (core->page == PAGE_COMMON && model_of(chip)->paging != PAGING_NONE)) {
        assume(chip, ASSUME_RESERVED_PAGE); /* and `bad-page` has said all there is to say */
        return;
    }
    if (core->message.stray_count++ == 0) {
        core->message.stray_start = place_of(chip, NULL);
        core->message.stray_has_data = false;
    }
    core->message.stray_has_data |= byte != 0;
}

static void end_strays(const struct chip *chip, const struct register_range *reached)
{
    struct chip_core *core = core_of(chip);
    if (!core->message.stray_has_data && core->message.stray_count <= WIDEST_HOLE &&
        core->message.stray_count < core->message.data_count && register_range_is_on(reached, core->page)) {
        core->message.stray_count = 0;
    }
    report_strays(chip);
}

/* Each page select uses up the unlock. */
static void write_page_select(const struct chip *chip, const struct register_range *range, uint8_t page)
{
    struct chip_core *core = core_of(chip);
    uint8_t *lock = &registers_of(chip, PAGE_COMMON)[REGISTER_WRITE_LOCK];
    const bool is_locked = model_of(chip)->paging == PAGING_LOCKED && *lock != UNLOCK_KEY;
    core->audit.select_is_lost = false;
    if (is_locked || page == PAGE_COMMON || !register_page_find(&chip->type->registers, page)) {
        core->message.select_failed = true;
        core->message.select_was_locked = is_locked;
        core->message.wanted_page = page;
    } else {
        core->history.pages_selected |= (uint16_t)(1U << page);
    }
    if (is_locked) {
        return;
    }
    if (*lock && core->history.stored_bytes != core->stored_before_unlock) {
        assume(chip, ASSUME_UNLOCK);
    }
    memory_store(chip, range, &page, 1);
    *lock = 0;
    core->page = page;
}

static uint8_t used_bits(const struct register_range *range)
{
    unsigned used = range->fields ? 0 : 0xFF;
    for (const struct register_field *field = range->fields; field && field->name; field++) {
        used |= ((1U << field->width) - 1) << field->shift;
    }
    return (uint8_t)used;
}

/* Reports reserved codes, and returns the byte without its unused bits. */
static uint8_t check_fields(const struct chip *chip, const struct register_range *range, uint8_t byte)
{
    for (const struct register_field *field = range->fields; field && field->name; field++) {
        if (field_is_reserved(field, byte)) {
            report_register(chip, RULE_RESERVED_VALUE, core_of(chip)->message.stamp, place_of(chip, range),
                            "gets %s=%u, which the datasheet does not define: %s", field->name, field_code(field, byte),
                            field->if_reserved);
        }
    }
    return byte & used_bits(range);
}

/* Returns whether the shared clock may have changed. */
static bool write_control(const struct chip *chip, const struct register_range *range, uint8_t byte)
{
    struct chip_core *core = core_of(chip);
    const bool is_paging = range->page == PAGE_COMMON && model_of(chip)->paging != PAGING_NONE;
    if (is_paging && core->pointer == REGISTER_PAGE_SELECT) {
        write_page_select(chip, range, byte);
        return false;
    }
    if (is_paging && core->pointer == REGISTER_WRITE_LOCK) {
        memory_store(chip, range, &byte, 1);
        core->stored_before_unlock = core->history.stored_bytes;
        return false;
    }
    latch_before_change(chip);
    const struct place place = place_of(chip, range);
    const struct register_write write = {
        place.page, place.reg, check_fields(chip, range, byte), value_at(chip, place), stamp_at(chip, place), byte};
    memory_store(chip, range, &write.value, 1);
    core->message.wrote_control = true;
    audit_control(chip, range, &write);
    if (model_of(chip)->written) {
        model_of(chip)->written(chip, &write);
    }
    return core_update_drive(chip);
}

/* In a gap, zero is filler, and so is a repeat of the byte before. */
static void check_gaps(const struct chip *chip, const struct register_range *range, const uint8_t *bytes,
                       uint32_t count)
{
    const struct chip_core *core = core_of(chip);
    for (unsigned column = 0; column < 16; column++) {
        for (uint32_t i = (column - core->pointer) % 16; (range->gap_columns >> column & 1) && i < count; i += 16) {
            const uint8_t previous = i > 0 ? bytes[i - 1] : core->message.previous_byte;
            if (bytes[i] && bytes[i] != previous && is_first_in_message(chip, RULE_GAP_WRITE)) {
                report_register(
                    chip, RULE_GAP_WRITE, core->message.stamp, (struct place){core->page, (uint8_t)(core->pointer + i)},
                    "has no LED, so the PWM value %02Xh is lost: a row takes 16 addresses, with gaps", bytes[i]);
            }
        }
    }
}

static void step_past(const struct chip *chip, const uint8_t *bytes, uint32_t count)
{
    struct chip_core *core = core_of(chip);
    struct message_notes *message = &core->message;
    for (uint32_t i = 0; i < count && message->data_count + i < COUNT_OF(message->first_bytes); i++) {
        message->first_bytes[message->data_count + i] = bytes[i];
    }
    if (message->data_count > 0 && (core->pointer == 0 || core->pointer == REGISTER_WRITE_LOCK)) {
        assume(chip, ASSUME_POINTER);
    }
    message->data_count += count;
    message->previous_byte = bytes[count - 1];
    core->pointer = (uint8_t)(core->pointer + count);
}

static void store_plain(const struct chip *chip, const struct register_range *range, const uint8_t *bytes,
                        uint32_t count)
{
    if (count > 0) {
        if (range->gap_columns && (count > 1 || (range->gap_columns >> core_of(chip)->pointer % 16 & 1))) {
            check_gaps(chip, range, bytes, count);
        }
        if (range->role == ROLE_BRIGHTNESS) {
            latch_before_brightness(chip, page_holding(chip, range));
        } else {
            latch_before_change(chip);
        }
        audit_store(chip, range->role, place_of(chip, range), bytes, count);
        memory_store(chip, range, bytes, count);
        step_past(chip, bytes, count);
    }
}

/* How many of the bytes from `first` on act no later than `time`. */
static uint32_t count_until(const struct burst *burst, uint32_t first, uint32_t count, sim_time time)
{
    uint32_t low = 0;
    while (low < count) {
        const uint32_t middle = low + (count - low) / 2;
        if (burst_time(burst, first + middle) <= time) {
            low = middle + 1;
        } else {
            count = middle;
        }
    }
    return low;
}

/* Plain memory takes a run of bytes at once. Of the slots that start meanwhile, only the last can still be seen
 * afterwards, so the run is cut in two at its start. */
static uint32_t write_plain(const struct chip *chip, const struct register_range *range, const struct burst *burst,
                            uint32_t first)
{
    const struct chip_core *core = core_of(chip);
    const uint32_t room = core->is_detecting ? 1 : range->last + 1U - core->pointer;
    const uint32_t count = (uint32_t)earlier(burst->length - first, room);
    const sim_time end = burst_time(burst, first + count - 1);
    uint32_t early = 0;
    if (count > 1 && core->clock.is_running && (end >= core->scan.slot_end || core->now <= core->scan.slot_start)) {
        const sim_time latch = later(core->now, scan_slot_start_at(&core->scan, later(end, core->now)));
        early = count_until(burst, first, count, latch);
    }
    store_plain(chip, range, burst->bytes + first, early);
    latch_advance(chip, end);
    store_plain(chip, range, burst->bytes + first + early, count - early);
    return count;
}

uint32_t protocol_write(const struct chip *chip, const struct burst *burst)
{
    struct chip_core *core = core_of(chip);
    uint32_t taken = 0;
    if (core->phase == BUS_AWAITS_POINTER) {
        core->pointer = core->message.first_register = burst->bytes[taken++];
        core->has_had_pointer = true;
        core->phase = BUS_WRITING;
    }
    if (core->phase != BUS_WRITING) {
        return burst->length;
    }
    for (bool clock_changed = false; taken < burst->length && !clock_changed;) {
        const struct register_range *range = register_find(&chip->type->registers, core->page, core->pointer);
        const bool is_writable = range && (range->access & ACCESS_WRITE);
        if (core->audit.select_is_lost && !(range && range->page == PAGE_COMMON)) {
            core->audit.select_is_lost = false;
            report_lost_select(chip);
        }
        if (range && core->message.stray_count > 0) {
            end_strays(chip, range);
        }
        if (is_writable && range->role != ROLE_CONTROL) {
            taken += write_plain(chip, range, burst, taken);
            continue;
        }
        if (is_writable) {
            latch_advance(chip, burst_time(burst, taken));
            clock_changed = write_control(chip, range, burst->bytes[taken]);
        } else if (!range) {
            write_stray(chip, burst->bytes[taken]);
        } else if (core->message.data_count == 0) {
            report_register(chip, RULE_READ_ONLY_WRITE, core->message.stamp, place_of(chip, range),
                            "is read-only, so the write does nothing: read it instead, or check the page");
        }
        step_past(chip, &burst->bytes[taken++], 1);
    }
    return taken;
}

struct read_byte protocol_read(const struct chip *chip)
{
    struct chip_core *core = core_of(chip);
    if (core->phase != BUS_READING) {
        return (struct read_byte){0xFF, 0};
    }
    const struct register_range *range = register_find(&chip->type->registers, core->page, core->pointer);
    const struct place place = place_of(chip, range);
    struct read_byte byte = {0, 0};
    if (!core->has_had_pointer) {
        assume(chip, ASSUME_POINTER);
    }
    if (range && (range->access & ACCESS_READ)) {
        latch_before_change(chip);
        const struct register_byte stored = memory_peek(chip, place.page, place.reg);
        byte = (struct read_byte){stored.value, stored.is_undefined ? 0 : used_bits(range)};
        if (model_of(chip)->reading) {
            model_of(chip)->reading(chip, place, &byte);
            core_update_drive(chip);
        }
    } else if (range) {
        assume(chip, ASSUME_READS_ZERO);
        if (core->has_had_pointer && is_first_in_message(chip, RULE_WRITE_ONLY_READ)) {
            report_register(chip, RULE_WRITE_ONLY_READ, core->message.stamp, place,
                            "is write-only, so the read does not give what was written: keep a copy in the driver");
        }
    }
    core->pointer++;
    return byte;
}

void protocol_stop(const struct chip *chip)
{
    struct chip_core *core = core_of(chip);
    const bool has_written = core->phase == BUS_WRITING && core->message.data_count > 0;
    core->phase = BUS_DESELECTED;
    core->history.last_message_end = core->now;
    if (has_written && core->message.select_failed) {
        report_failed_select(chip);
    }
    if (has_written) {
        report_strays(chip);
        audit_message(chip);
    } else if (core->audit.light_is_stale) {
        audit_light(chip); /* a read has reset the chip */
    }
}

/* A capture shows nothing after a refused address. It is taken for a page select if the unlock came just before it. */
void protocol_miss_write(const struct chip *chip, const uint8_t *bytes, uint32_t length)
{
    struct chip_core *core = core_of(chip);
    const enum paging paging = model_of(chip)->paging;
    const bool follows_unlock = paging == PAGING_LOCKED &&
                                registers_of(chip, PAGE_COMMON)[REGISTER_WRITE_LOCK] == UNLOCK_KEY &&
                                core->history.stored_bytes == core->stored_before_unlock;
    const bool is_select = length > 0 ? paging != PAGING_NONE && bytes[0] == REGISTER_PAGE_SELECT : follows_unlock;
    if (is_select) {
        core->audit.lost_page = (int16_t)(length > 1 ? bytes[1] : NO_REGISTER);
        core->audit.select_is_lost = core->audit.lost_page != core->page;
        core->audit.lost_select = stamp_now(chip);
    }
}
