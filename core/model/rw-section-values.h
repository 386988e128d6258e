#pragma once

/* The values of an RW_CONDITION_SECTION.
 *
 * A shell has its thickness. A second value is its offset: how far its nodes lie from its middle,
 * along its normal and in thicknesses.
 *
 * A beam is a rectangle: its two sides, and the direction of the first. */

#define RW_BEAM_SECTION_VALUES 5
