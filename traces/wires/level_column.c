#include "traces/wires/level_column.h"

#include "traces/reader/numbers.h"
#include "traces/wires/level_heading.h"

/* A few whole numbers among zeros and ones are damage. More are a measurement. */
#define MOST_STRAY_NUMBERS 7
#define SMALLEST_SWING (MICROVOLTS / 5)
#define LARGEST_VOLTAGE (INT64_C(1000000000) * MICROVOLTS)

static bool parse_volts(const char *field, int64_t *value)
{
    return parse_scaled(field, MICROVOLTS, value) && *value <= LARGEST_VOLTAGE && *value >= -LARGEST_VOLTAGE;
}

bool column_is_counter(const struct level_column *column)
{
    return column->numbers && !column->has_fall && column->rises + 1 == column->levels + column->numbers;
}

bool column_holds_volts(const struct level_column *column)
{
    return !column_is_counter(column) && (column->has_fraction || column->numbers > MOST_STRAY_NUMBERS);
}

bool column_survey(struct level_column *column, const char *field, bool is_time)
{
    const int level = parse_level(field);
    int64_t value = level * (int64_t)MICROVOLTS;
    if (level < 0 && !parse_volts(field, &value) && !(is_time && timestamp_parse(field, 1, &value))) {
        return false;
    }
    const bool is_first = column->levels + column->numbers == 0;
    const bool differs = is_first || value != column->last;
    column->levels += level >= 0;
    column->numbers += level < 0;
    column->rises += !is_first && value > column->last;
    column->has_fall |= !is_first && value < column->last;
    column->has_fraction |= value % MICROVOLTS != 0;
    column->least = is_first || value < column->least ? value : column->least;
    column->most = is_first || value > column->most ? value : column->most;
    column->last = value;
    return differs;
}

static int64_t bin_width(const struct level_column *column)
{
    return (column->most - column->least) / HISTOGRAM_BINS + 1;
}

void column_count_volts(const struct level_column *column, const char *field, uint64_t histogram[HISTOGRAM_BINS])
{
    int64_t value = 0;
    if (column->is_analog && parse_volts(field, &value) && value >= column->least && value <= column->most) {
        histogram[(value - column->least) / bin_width(column)]++;
    }
}

/* Otsu's method splits the samples into a low and a high class, so that overshoot and spikes do not move the levels.
 * The thresholds are 40% and 60% of the way from the mean of one to that of the other. */
void column_set_thresholds(struct level_column *column, const uint64_t histogram[HISTOGRAM_BINS])
{
    double count = 0;
    double sum = 0;
    for (int bin = 0; bin < HISTOGRAM_BINS; bin++) {
        count += (double)histogram[bin];
        sum += (double)histogram[bin] * (bin + 0.5);
    }
    double low_count = 0;
    double low_sum = 0;
    double best = 0;
    int64_t low = 0;
    int64_t swing = 0;
    for (int bin = 0; bin < HISTOGRAM_BINS; bin++) {
        low_count += (double)histogram[bin];
        low_sum += (double)histogram[bin] * (bin + 0.5);
        const double gap =
            low_count > 0 && low_count < count ? (sum - low_sum) / (count - low_count) - low_sum / low_count : 0;
        const double variance = low_count * (count - low_count) * gap * gap;
        if (variance > best) {
            best = variance;
            low = column->least + (int64_t)(low_sum / low_count * (double)bin_width(column));
            swing = (int64_t)(gap * (double)bin_width(column));
        }
    }
    const bool is_steady = swing < SMALLEST_SWING; /* noise on an idle line */
    column->low_below = is_steady ? INT64_MIN : low + swing * 2 / 5;
    column->high_above = is_steady ? INT64_MIN : low + swing * 3 / 5;
}

int column_level(const struct level_column *column, const char *field, bool was_high)
{
    int64_t value = 0;
    if (!column->is_analog) {
        return parse_level(field);
    }
    return !parse_volts(field, &value) ? -1 : was_high ? value >= column->low_below : value > column->high_above;
}
