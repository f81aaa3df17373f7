import type { Numbers } from "./values.js";

const RADIAN = Math.PI / 180;

export function separations([ra1, dec1, ra2, dec2]: readonly Numbers[]): Numbers {
  const valid = new Uint8Array(ra1.valid.length);
  const values = new Float64Array(valid.length);
  for (let i = 0; i < valid.length; i++) {
    if (!(ra1.valid[i] & dec1.valid[i] & ra2.valid[i] & dec2.valid[i])) continue;
    if (Math.abs(dec1.values[i]) > 90 || Math.abs(dec2.values[i]) > 90) continue;
    values[i] = separation(ra1.values[i], dec1.values[i], ra2.values[i], dec2.values[i]);
    valid[i] = Number.isNaN(values[i]) ? 0 : 1;
  }
  return { valid, values };
}

/**
 * The haversines of the angle and of its supplement. Both are sums of positive terms, so nothing
 * cancels, whether the points nearly coincide or are nearly opposite.
 */
function separation(ra1: number, dec1: number, ra2: number, dec2: number): number {
  const halfRa = raDifference(ra1 % 360, ra2 % 360) / 2;
  const shrink = cosine(dec1) * cosine(dec2);
  const near = sine((dec2 - dec1) / 2) ** 2 + shrink * sine(halfRa) ** 2;
  const far = sine((dec2 + dec1) / 2) ** 2 + shrink * cosine(halfRa) ** 2;
  return (2 * Math.atan2(Math.sqrt(near), Math.sqrt(far))) / RADIAN;
}

/** Across 0h the turn comes off the larger angle first, which is exact. */
function raDifference(a: number, b: number): number {
  if (Math.abs(a - b) <= 180) return a - b;
  return Math.max(a, b) - 360 - Math.min(a, b);
}

function sine(degrees: number): number {
  return Math.sin(degrees * RADIAN);
}

/** Subtracting in degrees keeps its digits near a pole, where `Math.cos` would lose them. */
function cosine(degrees: number): number {
  return sine(90 - Math.abs(degrees));
}
