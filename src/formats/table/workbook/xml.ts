// The elements that are read from a workbook do not nest within themselves, so no XML parser is needed.

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export interface Element {
  readonly tag: string;
  readonly inner: string;
}

/** The elements of these names, which are parted by `|`. A name without a prefix is found under any. */
export function* elements(xml: string, names: string): Generator<Element> {
  const opening = new RegExp(`<((?:\\w{1,20}:)?(?:${names}))(?=[\\s/>])[^<>]*>`, 'g');
  for (let found = opening.exec(xml); found; found = opening.exec(xml)) {
    const end = found[0].endsWith('/>')
      ? opening.lastIndex
      : xml.indexOf(`</${found[1]!}>`, opening.lastIndex);
    if (end < 0) return;
    yield { tag: found[0], inner: xml.slice(opening.lastIndex, end) };
    opening.lastIndex = end;
  }
}

function unescaped(text: string): string {
  return text.replace(/&(#x?)?(\w{1,6});/g, (whole, code: string | undefined, name: string) => {
    if (!code) return ENTITIES[name] ?? whole;
    const point = parseInt(name, code === '#x' ? 16 : 10);
    return point <= 0x10ffff ? String.fromCodePoint(point) : whole;
  });
}

export function attribute({ tag }: Element, name: string): string | undefined {
  const value = new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1];
  return value && unescaped(value);
}

export function textOf(xml: string, names: string, separator = ''): string {
  const text = Array.from(elements(xml, names), ({ inner }) => inner).join(separator);
  return unescaped(text.replace(/<text:(s|tab|line-break)\b[^<>]*>/g, ' ').replace(/<[^<>]*>/g, ''));
}
