let table: Int32Array | undefined;

/** Gzip's checksum, for platforms that offer none. */
export function portableCrc32(bytes: Uint8Array, previous: number): number {
  const steps = (table ??= Int32Array.from({ length: 256 }, (_, value) => {
    for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
    return value;
  }));
  let crc = ~previous;
  for (let i = 0; i < bytes.length; i++) crc = steps[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
