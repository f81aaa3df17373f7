import { Slot } from "../src/layout";

export function slot(node: usize, which: Slot): usize {
  return <usize>load<u32>(node + <usize>which * 4);
}

export function bitAt(node: usize, bitmap: usize, index: usize): bool {
  const bit = inline.always(slot(node, Slot.FirstBit)) + index;
  return <bool>(((<u32>load<u8>(bitmap + (bit >> 3))) >> ((<u32>bit) & 7)) & 1);
}

export function isValid(node: usize, index: usize): bool {
  const validity = inline.always(slot(node, Slot.Validity));
  return validity == 0 || inline.always(bitAt(node, validity, index));
}

/** A bit for each of the next few values from `index` on, set unless the value is null. */
export function validBits(node: usize, index: usize): u32 {
  const validity = inline.always(slot(node, Slot.Validity));
  if (validity == 0) return u32.MAX_VALUE;
  const bit = inline.always(slot(node, Slot.FirstBit)) + index;
  return load<u32>(validity + (bit >> 3)) >> ((<u32>bit) & 7);
}

/** Where the bytes of a text, or the elements of a list, start. They end where the next start. */
export function startOf(node: usize, index: usize): usize {
  const offsets = inline.always(slot(node, Slot.Offsets));
  if (offsets == 0) return index * inline.always(slot(node, Slot.ListSize));
  // The host copies only the values in use, and a slice's offsets do not start at 0.
  return <usize>(load<u32>(offsets + (index << 2)) - load<u32>(offsets));
}

/** Adds one to a counter, and keeps the first row in the slot after it. */
export function note(node: usize, counter: Slot, row: usize): void {
  const address = node + <usize>counter * 4;
  const count = load<u32>(address);
  if (count == 0) store<u32>(address, <u32>row, 4);
  store<u32>(address, count + 1);
}
