// The "ref" convention: {"ref": {"node", "uri"?, "attribute"?}}, anywhere in a node's attributes.
import { ProblemError } from '@/api/problem';
import { loadNode, type ZarrNode } from './group';
import { isList, isObject, quote } from './json';
import { resolvePath } from './paths';
import { v3View } from './v3-view';

export interface Ref {
  /** From the referring node itself, so that `../x` is a sibling; with `uri`, from that store's root. */
  readonly node: string;
  readonly uri?: string;
  /** A JSON Pointer into the target's whole `zarr.json`. */
  readonly attribute?: string;
}

export interface RefTarget {
  readonly node: ZarrNode;
  /** What `attribute` points to. */
  readonly value?: unknown;
}

export interface RefOptions {
  /** Opens the root of another store. Without it, a ref that leaves its store is refused. */
  readonly openUri?: (uri: string) => Promise<ZarrNode>;
}

export class RefError extends ProblemError {
  readonly reason: 'bad-ref' | 'no-such-node' | 'no-such-attribute' | 'cycle' | 'other-store';

  constructor(reason: RefError['reason'], from: ZarrNode, cause: string) {
    const remedy =
      reason === 'other-store' ? 'Open that store if you trust it.' : 'Mend the attribute that holds it.';
    super(
      reason === 'other-store' ? 'forbidden' : 'invalid',
      `${from.label} has a ref that ${cause}. ${remedy}`,
    );
    this.reason = reason;
  }
}

const MOST_HOPS = 100;

function parseRef(from: ZarrNode, ref: unknown): Ref {
  const isRef =
    isObject(ref) &&
    'node' in ref &&
    Object.entries(ref).every(
      ([name, text]) => /^(node|uri|attribute)$/.test(name) && typeof text === 'string',
    );
  if (!isRef) throw new RefError('bad-ref', from, `is malformed: ${quote(ref)}`);
  const { attribute = '' } = ref as unknown as Ref;
  if (/^[^/]|~(?![01])/.test(attribute))
    throw new RefError('bad-ref', from, `holds ${quote(attribute)}, which is no JSON Pointer`);
  return ref as unknown as Ref;
}

/** Undefined if the pointer leads nowhere. */
function followPointer(document: unknown, pointer: string): unknown {
  const names = pointer
    .split('/')
    .slice(1)
    .map((name) => name.replaceAll('~1', '/').replaceAll('~0', '~'));
  return names.reduce((value, name) => {
    if (isList(value)) return /^(0|[1-9]\d*)$/.test(name) ? value[Number(name)] : undefined;
    return isObject(value) && Object.hasOwn(value, name) ? value[name] : undefined;
  }, document);
}

/** Every ref in a node's attributes, each with a JSON Pointer to it. */
export function findRefs({ attributes }: ZarrNode): { at: string; ref: unknown }[] {
  const within = (value: unknown, pointer: string): { at: string; ref: unknown }[] =>
    Object.entries(typeof value === 'object' ? (value ?? {}) : {}).flatMap(([name, item]) => {
      const at = `${pointer}/${name.replaceAll('~', '~0').replaceAll('/', '~1')}`;
      return name === 'ref' && isObject(item) ? [{ at, ref: item }] : within(item, at);
    });
  return within(attributes, '/attributes');
}

async function targetOf(from: ZarrNode, { node, uri }: Ref, { openUri }: RefOptions): Promise<ZarrNode> {
  if (uri !== undefined && !openUri)
    throw new RefError('other-store', from, `leads to another store, ${quote(uri)}`);
  const origin = uri === undefined ? from : await openUri!(uri);
  const path = resolvePath(origin.path, node);
  if (path === null) throw new RefError('bad-ref', from, `climbs out of its store: ${quote(node)}`);
  const target = await loadNode(origin.hierarchy, path, origin.format);
  if (!target) throw new RefError('no-such-node', from, `leads to /${path}, where there is no node`);
  return target;
}

/** Follows a ref (the object under the key `ref`), and any ref that it points to. */
export async function resolveRef(
  start: ZarrNode,
  first: unknown,
  options: RefOptions = {},
): Promise<RefTarget> {
  const seen = new Set<string>();
  for (let [from, next] = [start, first]; seen.size < MOST_HOPS;) {
    const ref = parseRef(from, next);
    const node = await targetOf(from, ref, options);
    if (ref.attribute === undefined) return { node };
    const place = `${node.label}#${ref.attribute}`;
    if (seen.has(place)) break;
    seen.add(place);
    const value = followPointer(v3View(node), ref.attribute);
    if (value === undefined)
      throw new RefError(
        'no-such-attribute',
        from,
        `points to ${quote(ref.attribute)}, which /${node.path} does not have`,
      );
    const onward = ref.attribute.endsWith('/ref')
      ? value
      : isObject(value) && Object.keys(value).length === 1 && value.ref;
    if (!isObject(onward)) return { node, value };
    [from, next] = [node, onward];
  }
  throw new RefError('cycle', start, 'runs in a circle');
}
