import { ProblemError } from '@/api/problem';
import { drawTree } from '@/api/zarr/draw-tree';
import { ZarrArray } from './array';
import { mapLimited } from './concurrency';
import { consolidate, refreshSnapshots, staleNodes } from './consolidated';
import { explain, tooLarge } from './faults';
import { checkWritable, type Hierarchy, writeDocument } from './hierarchy';
import type { JsonObject } from './json';
import { LIMITS } from './limits';
import { arrayDocument, type ArrayOptions, groupDocument } from './metadata/create';
import { checkUnderstood } from './metadata/parse';
import type { Format, NodeDocument } from './metadata/types';
import { describeNode, NodeBase } from './node';
import { checkNodeName, joinPath, nameOf, relativePath, resolvePath } from './paths';
import { removeFolder } from './stores/store';

export type ZarrNode = ZarrGroup | ZarrArray;

export interface ListOptions {
  /** Told of each node that cannot be opened, which is then left out. Without it, the listing fails. */
  readonly onBroken?: (path: string, problem: ProblemError) => void;
}

function nodeOf(hierarchy: Hierarchy, path: string, document: NodeDocument): ZarrNode {
  checkUnderstood(document);
  return new (document.kind === 'array' ? ZarrArray : ZarrGroup)(hierarchy, path, document);
}

export async function loadNode(
  hierarchy: Hierarchy,
  path: string,
  likely?: Format,
  { isListed = false } = {},
): Promise<ZarrNode | null> {
  const { catalogue } = hierarchy;
  try {
    const document = await (isListed && catalogue.loadListed
      ? catalogue.loadListed(path)
      : catalogue.load(path, likely));
    return document && nodeOf(hierarchy, path, document);
  } catch (error) {
    throw explain(error, describeNode(hierarchy.store, path));
  }
}

/** Checks that the node can be used before anything is written. */
export async function createNode(
  hierarchy: Hierarchy,
  path: string,
  describe: () => NodeDocument,
): Promise<ZarrNode> {
  checkWritable(hierarchy);
  try {
    const document = describe();
    const node = nodeOf(hierarchy, path, document);
    if (await hierarchy.catalogue.load(path, document.format)) {
      throw new ProblemError(
        'exists',
        `${node.label} already exists. Choose another name, or remove it first.`,
      );
    }
    if (
      node.kind === 'array' &&
      (await hierarchy.store.list?.(path))?.some(({ name }) => /^(c|c?[\d.]+)$/.test(name))
    ) {
      throw new ProblemError(
        'exists',
        `${node.label} holds the chunks of an earlier array. Remove them first.`,
      );
    }
    await writeDocument(hierarchy.store, path, document);
    await refreshSnapshots(hierarchy.store, path, document.format);
    return node;
  } catch (error) {
    throw explain(error, describeNode(hierarchy.store, path));
  }
}

/** Also ends a walk that links have led in a circle. */
export function checkGroupDepth({ path, store }: ZarrGroup): void {
  if (path.split('/').length <= LIMITS.groupDepth) return;
  throw explain(tooLarge(`its groups are nested more than ${LIMITS.groupDepth} deep`), store.location);
}

function isBroken(error: unknown): error is ProblemError {
  return error instanceof ProblemError && error.kind !== 'system';
}

function onlyIfBroken(error: unknown): undefined {
  if (!isBroken(error)) throw error;
}

export class ZarrGroup extends NodeBase {
  readonly kind = 'group';

  /** The node at a path, which may begin with `..`, or with `/` for the root. Null if there is none. */
  async get(path: string): Promise<ZarrNode | null> {
    const target = resolvePath(this.path, path);
    return target === null ? null : loadNode(this.hierarchy, target, this.format);
  }

  /** Like `get`, but throws unless there is an array. */
  async array(path: string): Promise<ZarrArray> {
    const node = await this.get(path);
    if (node?.kind === 'array') return node;
    throw new ProblemError(
      'not-found',
      `${this.label} has no array "${path}". "boresight zarr tree" lists what it holds.`,
    );
  }

  /** The groups and arrays directly inside, in the order of their names. */
  async children({ onBroken }: ListOptions = {}): Promise<ZarrNode[]> {
    const names = await this.hierarchy.catalogue.candidates(this.path);
    if (!names) {
      throw new ProblemError(
        'unsupported',
        `${this.label} cannot be listed, because it has no consolidated metadata. Name a node in it, or have it consolidated.`,
      );
    }
    const nodes = await mapLimited(names.sort(), (name) =>
      loadNode(this.hierarchy, joinPath(this.path, name), this.format, { isListed: true }).catch(
        (error: unknown) => {
          if (!onBroken || !isBroken(error)) throw error;
          onBroken(joinPath(this.path, name), error);
          return null;
        },
      ),
    );
    return nodes.filter((node) => node !== null);
  }

  /** Every node below, each group before its children. */
  async *walk(options: ListOptions = {}): AsyncGenerator<ZarrNode> {
    checkGroupDepth(this);
    for (const child of await this.children(options)) {
      yield child;
      if (child.kind === 'group') yield* child.walk(options);
    }
  }

  /** The paths, from this group, of all the groups and arrays below it. */
  async paths(options?: ListOptions): Promise<{ groups: string[]; arrays: string[] }> {
    const paths = { groups: new Array<string>(), arrays: new Array<string>() };
    for await (const { kind, path } of this.walk(options))
      paths[`${kind}s`].push(relativePath(this.path, path));
    return paths;
  }

  async countArrays({ recursive = true } = {}): Promise<number> {
    if (recursive) return (await this.paths()).arrays.length;
    return (await this.children()).filter(({ kind }) => kind === 'array').length;
  }

  /** A drawing of all that lies below, a line for each node. */
  async tree(options?: ListOptions): Promise<string> {
    const lines = [{ path: '', text: `/${this.path}` }];
    for await (const node of this.walk(options)) {
      const text =
        node.kind === 'group' ? `${node.name}/` : `${node.name}  ${node.dtype} [${node.shape.join(', ')}]`;
      lines.push({ path: relativePath(this.path, node.path), text });
    }
    return drawTree(lines).join('\n');
  }

  /** Deletes a direct child, even a broken one. A group that holds nodes is refused unless `recursive`. */
  async delete(name: string, { recursive = false } = {}): Promise<void> {
    checkWritable(this.hierarchy);
    const path = joinPath(this.path, name);
    const child = (await this.hierarchy.catalogue.candidates(this.path))?.includes(name)
      ? await this.get(name).catch(onlyIfBroken)
      : null;
    if (child === null)
      throw new ProblemError(
        'not-found',
        `${this.label} has no child "${name}". "boresight zarr tree" lists what it holds.`,
      );
    if (!recursive && child?.kind === 'group' && (await this.hierarchy.catalogue.candidates(path))?.length) {
      throw new ProblemError(
        'usage',
        `${child.label} is not empty. Remove what it holds first, or remove it recursively.`,
      );
    }
    await removeFolder(this.store, path);
    await refreshSnapshots(this.store, path, this.format);
  }

  /** Deletes every node below, and the group's own attributes. */
  async deleteAll(): Promise<void> {
    checkWritable(this.hierarchy);
    const names = new Array<string>();
    for (const { name } of await this.children({ onBroken: (path) => names.push(nameOf(path)) }))
      names.push(name);
    for (const name of names) await this.delete(name, { recursive: true });
    await this.changeAttributes(() => ({}));
  }

  /** The paths at which consolidated metadata no longer match the nodes; null if there are none to check. */
  async staleConsolidation(): Promise<string[] | null> {
    if (!('list' in this.store) || this.format === '3-draft') return null;
    return staleNodes(this.store, this.path, this.format).catch((error: unknown) => {
      throw explain(error, this.label);
    });
  }

  createGroup(name: string, { attributes = {} }: { attributes?: JsonObject } = {}): Promise<ZarrGroup> {
    return this.#create(name, (format) => groupDocument(attributes, format)) as Promise<ZarrGroup>;
  }

  createArray(name: string, options: ArrayOptions): Promise<ZarrArray> {
    return this.#create(name, (format) => arrayDocument(options, format)) as Promise<ZarrArray>;
  }

  /** Gathers the metadata of all below into one file. Later changes made here keep it up to date. */
  async consolidate(): Promise<void> {
    checkWritable(this.hierarchy);
    if (!this.document.stored)
      throw new ProblemError('invalid', `${this.label} is a plain folder of stores. Name one of them.`);
    await consolidate(this.store, this.path, this.format).catch((error: unknown) => {
      throw explain(error, this.label);
    });
  }

  async #create(name: string, describe: (format: 2 | 3) => NodeDocument): Promise<ZarrNode> {
    checkNodeName(name);
    return createNode(this.hierarchy, joinPath(this.path, name), () => describe(this.format === 2 ? 2 : 3));
  }
}
