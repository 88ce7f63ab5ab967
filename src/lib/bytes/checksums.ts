/** The reflected CRC-16 with polynomial 0x8005 and no final XOR. */
function crc16(bytes: Uint8Array, initial: number): number {
  let crc = initial;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xa001 : crc >>> 1;
  }
  return crc;
}

export function crc16Modbus(bytes: Uint8Array): number {
  return crc16(bytes, 0xffff);
}
