#include "chips/core/core.h"
#include "chips/parts/breath.h"

static const struct assumption shared[OWN_ASSUMPTIONS] = {
    [ASSUME_POINTER] = {"pointer", "The register pointer starts at 00h, runs on through FDh and wraps after FFh.",
                        SHAPES_STATE},
    [ASSUME_READS_ZERO] = {"reads-zero", "Write-only registers and unused bits read as 0.", SHAPES_STATE},
    [ASSUME_RESERVED_PAGE] = {"reserved-page", "With a reserved page selected, only the common registers answer.",
                              SHAPES_STATE},
    [ASSUME_UNLOCK] = {"unlock-survives", "The unlock lasts until FDh is written, whatever is written meanwhile.",
                       SHAPES_STATE},
    [ASSUME_PULSE_POSITION] = {"pulse-position", "A pulse begins with its slot, and the blanking comes last.",
                               SHAPES_PULSES},
    [ASSUME_SLOT_LATCH] = {"slot-latch", "A slot keeps the data that it had when it began.", SHAPES_PULSES},
    [ASSUME_SCAN_RESTART] = {"scan-restart", "Waking, or a new scan size or rate, restarts the scan at slot 1.",
                             SHAPES_PULSES},
    [ASSUME_PAUSE_IN_SHUTDOWN] = {"pause-in-shutdown", "Shutdown freezes effects and detection where they are.",
                                  SHAPES_STATE},
    [ASSUME_BREATH_CURVE] = {"breath-curve", "Ramps follow the vendor's 64-step gamma table, in steps of equal time.",
                             SHAPES_STATE},
    [ASSUME_BREATH_RESERVED] = {"breath-reserved",
                                "T2 and T4 codes past the table act as the longest; LE obeys its low bit.",
                                SHAPES_STATE},
    [ASSUME_AUDIO_ENVELOPE] = {"audio-envelope",
                               "The audio level rises at once and falls 2.5 Vpp in C_FILT x 500 kOhm; "
                               "a sound file's full scale is 2.5 Vpp.",
                               SHAPES_STATE},
    [ASSUME_IICRST] = {"iicrst", "IICRST high refuses the address and drops a transfer, but keeps the registers.",
                       SHAPES_STATE},
    [ASSUME_INTERRUPT_MASK] = {"interrupt-mask", "An event that F0h does not enable leaves no trace in F1h.",
                               SHAPES_STATE},
    [ASSUME_UNFITTED_OPEN] = {"unfitted-open", "Detection finds a position with no LED to be open.", SHAPES_STATE},
    [ASSUME_SHORT_PAIR] = {"short-pair", "Detection reports a short for both LEDs between its two pins.", SHAPES_STATE},
    [ASSUME_LOW_SUPPLY] = {"low-supply",
                           "With too low a supply, the peak falls in a straight line to nothing at the LED's knee.",
                           SHAPES_STATE},
    [ASSUME_POWER_DIP] =
        {"power-dip",
         "A dip is a power cycle; with SDB low it loses only the function registers, which then act as at power-on.",
         SHAPES_STATE},
};

void assume_breath(const struct chip *chip, const struct breath *breath)
{
    assume(chip, ASSUME_BREATH_CURVE);
    if (breath->has_reserved_code) {
        assume(chip, ASSUME_BREATH_RESERVED);
    }
}

const struct assumption *assumption_at(const struct chip_type *type, size_t index, const struct chip *chip,
                                       bool *relied_on)
{
    const struct chip_model *model = type->model;
    for (size_t number = 0; number < OWN_ASSUMPTIONS + model->assumption_count; number++) {
        const bool is_own = number >= OWN_ASSUMPTIONS;
        const bool applies = (is_own || (model->shared_assumptions & ASSUMES(number))) &&
                             !(model->lacks_assumption && model->lacks_assumption(type, number));
        if (!applies || index-- > 0) {
            continue;
        }
        const struct assumption *found = is_own ? &model->assumptions[number - OWN_ASSUMPTIONS] : &shared[number];
        if (relied_on) {
            const bool shapes_every_pulse = !is_own && found->shapes_pulses;
            *relied_on = shapes_every_pulse || (core_of(chip)->history.relied_on >> number & 1U);
        }
        return found;
    }
    return NULL;
}
