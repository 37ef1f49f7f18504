/* Writes with a spare byte in front, as an SMBus block write has its length. */
#include "chips/core/core_internal.h"

#define SHORTEST_BURST 3
#define SMBUS_BLOCK_LIMIT 32

static void tally_block(const struct message_notes *message, struct block_tally *tally, bool is_counted)
{
    tally->writes++;
    if (is_counted && tally->counted++ == 0) {
        tally->first = message->stamp;
        tally->first_register = message->first_register;
    }
    tally->has_other_register |= is_counted && message->first_register != tally->first_register;
}

void audit_framing(const struct chip *chip)
{
    struct chip_history *history = &core_of(chip)->history;
    const struct message_notes *message = &core_of(chip)->message;
    const uint8_t first = message->first_bytes[0];
    if (message->data_count >= SHORTEST_BURST) {
        tally_block(message, &history->bursts,
                    first == message->data_count - 1 && first <= SMBUS_BLOCK_LIMIT && message->first_bytes[1] != first);
        return;
    }
    tally_block(message, &history->pairs, first == 1);
    if (first == REGISTER_PAGE_SELECT && model_of(chip)->paging != PAGING_NONE) {
        note_byte(chip, &history->select_as_data, (struct place){core_of(chip)->page, message->first_register}, first);
    }
}

/* One burst in 256 begins with its length by chance, so most of them must. Two bytes that begin with 01h are
 * common, as when a chip is woken and given its current, so those need more evidence. */
void audit_smbus_counts(const struct chip *chip)
{
    const struct block_tally *bursts = &core_of(chip)->history.bursts;
    const struct block_tally *pairs = &core_of(chip)->history.pairs;
    const bool in_bursts = bursts->counted > 0 && 2 * bursts->counted >= bursts->writes;
    const bool in_pairs = pairs->counted >= 3 && pairs->has_other_register && 4 * pairs->counted >= 3 * pairs->writes;
    if (in_bursts || in_pairs) {
        const bool pair_is_first = in_pairs && (!in_bursts || pairs->first.time < bursts->first.time);
        chip_report(chip, RULE_SMBUS_COUNT, pair_is_first ? pairs->first : bursts->first, 0,
                    "this burst begins with its own length, as an SMBus block write does. The chip stores that byte, "
                    "and the rest one register late: use an I2C block write");
    }
}
