// messageIdNumber is XXH32 of the id with seed 8, as in the Khronos layer, so that filters carry over.

const PRIME1 = 0x9e3779b1;
const PRIME2 = 0x85ebca77;
const PRIME3 = 0xc2b2ae3d;
const PRIME4 = 0x27d4eb2f;
const PRIME5 = 0x165667b1;
const SEED = 8;

const rotate = (value: number, bits: number): number => (value << bits) | (value >>> (32 - bits));
const mix = (hash: number, input: number, before: number, bits: number, after: number): number =>
  Math.imul(rotate((hash + Math.imul(input, before)) | 0, bits), after);

/** The id's hash, as an unsigned 32-bit number. */
export function messageIdNumber(id: string): number {
  const bytes = Buffer.from(id);
  let at = 0;
  let hash = SEED + PRIME5;
  if (bytes.length >= 16) {
    let lanes = [SEED + PRIME1 + PRIME2, SEED + PRIME2, SEED, SEED - PRIME1];
    for (; at + 16 <= bytes.length; at += 16) {
      lanes = lanes.map((lane, i) => mix(lane, bytes.readInt32LE(at + 4 * i), PRIME2, 13, PRIME1));
    }
    hash = [1, 7, 12, 18].reduce((sum, bits, i) => sum + rotate(lanes[i] ?? 0, bits), 0);
  }
  hash += bytes.length;
  for (; at + 4 <= bytes.length; at += 4)
    hash = mix(hash, bytes.readInt32LE(at), PRIME3, 17, PRIME4);
  for (const byte of bytes.subarray(at)) hash = mix(hash, byte, PRIME5, 11, PRIME1);
  hash = Math.imul(hash ^ (hash >>> 15), PRIME2);
  hash = Math.imul(hash ^ (hash >>> 13), PRIME3);
  return (hash ^ (hash >>> 16)) >>> 0;
}
