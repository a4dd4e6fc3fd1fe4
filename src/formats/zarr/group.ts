import { ProblemError } from '@/api/problem';
import { ZarrArray } from './array';
import { mapLimited } from './concurrency';
import { consolidate, refreshSnapshots } from './consolidated';
import { explain } from './faults';
import { checkWritable, type Hierarchy, writeDocument } from './hierarchy';
import type { JsonObject } from './json';
import { arrayDocument, type ArrayOptions, groupDocument } from './metadata/create';
import { checkUnderstood } from './metadata/parse';
import type { Format, NodeDocument } from './metadata/types';
import { describeNode, NodeBase } from './node';
import { checkNodeName, joinPath, resolvePath } from './paths';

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
): Promise<ZarrNode | null> {
  try {
    const document = await hierarchy.catalogue.load(path, likely);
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
    await writeDocument(hierarchy.store, path, document);
    await refreshSnapshots(hierarchy.store, path, document.format);
    return node;
  } catch (error) {
    throw explain(error, describeNode(hierarchy.store, path));
  }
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
      this.get(name).catch((error: unknown) => {
        if (!onBroken || !(error instanceof ProblemError) || error.kind === 'system') throw error;
        onBroken(joinPath(this.path, name), error);
        return null;
      }),
    );
    return nodes.filter((node) => node !== null);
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
    await consolidate(this.store, this.path, this.format).catch((error: unknown) => {
      throw explain(error, this.label);
    });
  }

  async #create(name: string, describe: (format: 2 | 3) => NodeDocument): Promise<ZarrNode> {
    checkNodeName(name);
    return createNode(this.hierarchy, joinPath(this.path, name), () => describe(this.format === 2 ? 2 : 3));
  }
}
