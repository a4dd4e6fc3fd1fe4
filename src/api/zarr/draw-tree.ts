/** Draws the branches before each line. Lines come root first, and each group before its children. */
export function drawTree(lines: readonly { readonly path: string; readonly text: string }[]): string[] {
  // From the end: `continues[depth]` is whether a later sibling follows at that depth.
  const continues: boolean[] = [];
  const draw = ({ path, text }: (typeof lines)[number]) => {
    if (path === '') return text;
    const depth = path.split('/').length - 1;
    const margin = Array.from({ length: depth }, (_, above) => (continues[above] ? '│  ' : '   ')).join('');
    const branch = continues[depth] ? '├─ ' : '└─ ';
    continues.length = depth;
    continues[depth] = true;
    return margin + branch + text;
  };
  return [...lines].reverse().map(draw).reverse();
}
