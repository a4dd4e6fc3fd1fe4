// Writes PUEO's raw packets from the description of their layout, sharing no code with the reader.
const TABLE = Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0x8408 : crc >> 1;
  return crc;
});

export function packet(type, version, payload) {
  let crc = 0xffff;
  for (let at = 0; at < payload.length; at++) crc = (crc >> 8) ^ TABLE[(crc ^ payload[at]) & 0xff];
  const header = Buffer.alloc(8);
  header.writeUInt16LE(type, 0);
  header.writeUInt16LE(crc, 2);
  header.writeUInt32LE(0xf1 + version * 2 ** 8 + payload.length * 2 ** 12, 4);
  return Buffer.concat([header, payload]);
}

/** `waveforms` holds an Int16Array for each channel id; holes are left out. */
export function eventPacket({
  run = 839,
  event,
  second = 1766500000,
  waveforms,
  type = 0xda7a,
  version = 1,
}) {
  const head = Buffer.alloc([40, 48, 50][version] ?? 48);
  const words = [run, event, second, 250e6 + 62.5e6, 250e6, 125e6, 0, 0, 0, 0x21];
  words.forEach((word, at) => head.writeUInt32LE(word, 4 * at));
  const records = waveforms.flatMap((samples, channel) => [
    Buffer.from([channel, 0, samples.length & 0xff, samples.length >> 8]),
    Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength),
  ]);
  return packet(type, version, Buffer.concat([head, ...records]));
}

export function attitudePacket(second, heading) {
  const payload = Buffer.alloc(72);
  payload.writeBigUInt64LE(BigInt(second), 8);
  [-78, 166, 37000, heading, 0, 0].forEach((value, at) => payload.writeFloatLE(value, 16 + 4 * at));
  return packet(0xa771, 0, payload);
}

/** The digitiser channels that the main instrument's boards fill. */
export const HORN_CHANNELS = Array.from({ length: 224 }, (_, at) => at).filter((at) => (at >> 3) % 7 !== 6);
