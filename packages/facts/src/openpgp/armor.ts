const BLOCK = /-----BEGIN PGP PUBLIC KEY BLOCK-----(.*?)-----END PGP PUBLIC KEY BLOCK-----/gs;

/** The packets in every armored block of public keys (RFC 9580, section 6). Binary data is returned as it is. */
export function dearmor(data: Buffer): Buffer {
  if ((data[0] ?? 0) & 0x80 && data[0] !== 0xef) return data;
  const bodies = [...data.toString('latin1').matchAll(BLOCK)].map(([, block = '']) =>
    block.split(/\r?\n/).filter((line) => /^\s*[A-Za-z0-9+/]+=*\s*$/.test(line)),
  );
  return Buffer.concat(bodies.map((lines) => Buffer.from(lines.join(''), 'base64')));
}

export function armor(packets: Buffer): string {
  const lines = packets.toString('base64').match(/.{1,64}/g) ?? [];
  const checksum = Buffer.alloc(3);
  checksum.writeUIntBE(crc24(packets), 0, 3);
  const body = [...lines, `=${checksum.toString('base64')}`].join('\n');
  return `-----BEGIN PGP PUBLIC KEY BLOCK-----\n\n${body}\n-----END PGP PUBLIC KEY BLOCK-----\n`;
}

// Optional in the standard, but rpm refuses a block without it.
function crc24(data: Buffer): number {
  let crc = 0xb704ce;
  for (const byte of data) {
    crc ^= byte << 16;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x800000 ? 0x1864cfb : 0);
  }
  return crc;
}
