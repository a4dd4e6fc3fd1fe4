import { ProblemError } from '@/api/problem';
import { type JsonObject, parseJson, type ZarrArray, type ZarrNode } from '@/formats/zarr';
import { isObject, patchObject, quote } from '@/formats/zarr/json';
import { nameOf, parentOf, resolvePath } from '@/formats/zarr/paths';
import { arraysFrom, nodeIn } from './open';
import { checkTermsApply, parseSizes, sizesFor } from './terms';

export async function planResize(
  top: ZarrNode,
  text: string,
): Promise<{ array: ZarrArray; shape: number[] }[]> {
  const terms = parseSizes(text, '--shape', 0);
  if (top.kind === 'group' && 'positional' in terms) {
    throw new ProblemError(
      'usage',
      `${top.label} is a group. Name one of its arrays, or name dimensions, as in --shape event=10.`,
    );
  }
  const arrays = await arraysFrom(top);
  checkTermsApply(terms, '--shape', arrays, top.label);
  return arrays.flatMap((array) => {
    const shape = sizesFor(array, terms)?.map((size, axis) => size ?? array.shape[axis]!);
    return shape ? [{ array, shape }] : [];
  });
}

function jsonOrNothing(text: string): unknown {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}

/** `NAME=VALUE`, where a value that is not JSON is text; or a JSON object. */
function parseSetting(setting: string): JsonObject {
  const [, name, text] = /^([^={][^=]*)=(.*)$/s.exec(setting) ?? [];
  const json = text === undefined || jsonOrNothing(text) === undefined ? JSON.stringify(text) : text;
  const patch = jsonOrNothing(name === undefined ? setting : `{${JSON.stringify(name)}: ${json}}`);
  if (isObject(patch)) return patch;
  throw new ProblemError('usage', `--set cannot read ${quote(setting)}. Write NAME=VALUE, or a JSON object.`);
}

export function attributesPatch(
  node: ZarrNode,
  settings: readonly string[],
  unwanted: readonly string[],
): JsonObject {
  const unknown = unwanted.find((name) => !Object.hasOwn(node.attributes, name));
  if (unknown !== undefined)
    throw new ProblemError(
      'not-found',
      `${node.label} has no attribute "${unknown}". It has ${quote(Object.keys(node.attributes))}.`,
    );
  const patch = settings.map(parseSetting).reduce(patchObject, {});
  return Object.assign(patch, Object.fromEntries(unwanted.map((name) => [name, undefined])));
}

/** Gives the path of what it removed. `confirm` is told what would be lost, and throws to prevent it. */
export async function removeNode(
  root: ZarrNode,
  node: string,
  { all, recursive }: { all: boolean; recursive: boolean },
  confirm: (loss: string) => void,
): Promise<string> {
  const path = resolvePath('', node) ?? '';
  const group = await nodeIn(root, all ? path : parentOf(path));
  if (group.kind === 'array' || (path === '' && !all)) {
    throw new ProblemError(
      'usage',
      `Name a node inside a group of ${root.label}, or empty a group with --all.`,
    );
  }
  confirm(all ? `all that ${group.label} holds` : `${root.label}: /${path}`);
  await (all ? group.deleteAll() : group.delete(nameOf(path), { recursive }));
  return path;
}
