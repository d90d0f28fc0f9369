// Writes Tioga files, so that tests need none from outside.

const length32 = (value) => [(value >> 8) & 0xff, value & 0xff, value >>> 24, (value >> 16) & 0xff];
const number = (value) => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...number(value >> 7)]);
const xerox = (text) => [...Buffer.from(text.replaceAll("←", "\xac").replaceAll("↑", "\xad"), "latin1")];
const counted = (text) => [...number(text.length), ...xerox(text)];

/** A file of these three sections, with their headers and the trailer. */
export function tiogaSections(data, comments, control) {
  const size = data.length + 6 + comments.length + 6 + control.length + 14;
  return Uint8Array.from([
    ...[...data, 0, 0, ...length32(comments.length + 6), ...comments],
    ...[0x9d, 0xca, ...length32(control.length + 20), ...control],
    ...[0x85, 0x97, ...length32(0), ...length32(data.length), ...length32(size)],
  ]);
}

/** A node is its text, or `{ text, comment, format, properties, children }`. */
export function tiogaFile(nodes) {
  const [data, comments, control] = [[], [], []];
  const write = (node) => {
    const { text = "", comment, format, properties = {}, children } = node.at ? { text: node } : node;
    const opening = children ? 1 : 73;
    control.push(...(format ? [opening, ...counted(format)] : [opening + 1]));
    for (const [name, value] of Object.entries(properties))
      control.push(149, ...counted(name), ...counted(value));
    control.push(comment ? 153 : 152, ...number(text.length));
    for (const byte of xerox(`${text}\r`)) (comment ? comments : data).push(byte);
    children?.forEach(write);
    if (children) control.push(151);
  };
  write({ comment: true, children: nodes });
  return tiogaSections(data, comments, [...control, 0]);
}
