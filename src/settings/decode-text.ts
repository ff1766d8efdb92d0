/** Bytes in one code unit, and their order: from the byte-order mark, or the zeros of ASCII text. */
function detectUnits(bytes: Buffer): { width: 1 | 2 | 4; bigEndian: boolean } {
  const start = bytes.subarray(0, 4).toString("hex");
  if (/^(fffe|..00)0000/.test(start)) return { width: 4, bigEndian: false };
  if (/^0000(feff|00..)/.test(start)) return { width: 4, bigEndian: true };
  if (/^(fffe|..00)/.test(start)) return { width: 2, bigEndian: false };
  if (/^(feff|00..)/.test(start)) return { width: 2, bigEndian: true };
  return { width: 1, bigEndian: false };
}

function decodeUnits(bytes: Buffer): string {
  const { width, bigEndian } = detectUnits(bytes);
  if (width === 1) return bytes.toString("utf8");
  const whole = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % width)));
  if (width === 2) return (bigEndian ? whole.swap16() : whole).toString("utf16le");
  if (bigEndian) whole.swap32();
  return Array.from({ length: whole.length / 4 }, (_, index) => {
    const point = whole.readUInt32LE(index * 4);
    return String.fromCodePoint(point <= 0x10ffff ? point : 0xfffd);
  }).join("");
}

/**
 * A file's text however an editor or a shell saved it, with "\n" between its lines. Code pages
 * cannot be told apart, so their letters become U+FFFD.
 */
export function decodeText(bytes: Buffer): string {
  // DOS tools end a file with Ctrl-Z.
  const end = bytes.at(-1) === 0x1a && detectUnits(bytes).width === 1 ? -1 : undefined;
  return decodeUnits(bytes.subarray(0, end))
    .replace(/^(\ufeff|ï»¿)+/, "")
    .replace(/\r{1,2}\n|\r/g, "\n");
}
