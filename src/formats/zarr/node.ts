import { ProblemError } from '@/api/problem';
import { refreshSnapshots } from './consolidated';
import { checkWritable, type Hierarchy, metadataKey, updateJson } from './hierarchy';
import { isObject, type JsonObject, patchObject } from './json';
import type { Format, NodeDocument } from './metadata/types';
import { joinPath, nameOf } from './paths';
import type { Store } from './stores/store';

/** How messages name a node. */
export function describeNode({ location }: Store, path: string): string {
  return path === '' ? location : `${location}: /${path}`;
}

/** What groups and arrays share. Metadata are read once, and again by `refresh`. */
export abstract class NodeBase {
  readonly hierarchy: Hierarchy;
  /** From the root of the store, which is "". */
  readonly path: string;
  /** The store and the path, for messages. */
  readonly label: string;
  #document: NodeDocument;

  constructor(hierarchy: Hierarchy, path: string, document: NodeDocument) {
    this.hierarchy = hierarchy;
    this.path = path;
    this.label = describeNode(hierarchy.store, path);
    this.#document = document;
  }

  get store(): Store {
    return this.hierarchy.store;
  }

  get name(): string {
    return nameOf(this.path);
  }

  get format(): Format {
    return this.#document.format;
  }

  /** Integers beyond 2^53 are bigints. */
  get attributes(): JsonObject {
    return this.#document.attributes;
  }

  /** The node's metadata as its files hold them. */
  get document(): NodeDocument {
    return this.#document;
  }

  /** Sets some attributes, deletes those given as `undefined`, and keeps the rest. */
  setAttributes(patch: JsonObject): Promise<void> {
    return this.changeAttributes((latest) => patchObject(latest, patch));
  }

  deleteAttributes(...names: string[]): Promise<void> {
    return this.setAttributes(Object.fromEntries(names.map((name) => [name, undefined])));
  }

  async refresh(): Promise<void> {
    this.store.refresh?.();
    this.hierarchy.catalogue.refresh?.();
    const document = await this.hierarchy.catalogue.load(this.path, this.format);
    if (document?.kind !== this.#document.kind) throw this.#gone();
    this.adopt(document);
  }

  protected adopt(document: NodeDocument): void {
    this.#document = document;
  }

  protected async changeAttributes(change: (latest: JsonObject) => JsonObject): Promise<void> {
    if (!this.#document.stored) throw this.#gone();
    if (this.format !== 2) {
      return this.changeStored((stored) =>
        patchObject(stored, { attributes: change(isObject(stored.attributes) ? stored.attributes : {}) }),
      );
    }
    checkWritable(this.hierarchy);
    let { attributes } = this;
    await updateJson(
      this.store,
      joinPath(this.path, '.zattrs'),
      (latest = {}) => (attributes = change(latest)),
    );
    this.adopt({ ...this.#document, attributes });
    await refreshSnapshots(this.store, this.path, 2);
  }

  /** Rewrites the node's main file from its latest content, while other writers wait. */
  protected async changeStored(
    change: (latest: JsonObject) => JsonObject | Promise<JsonObject>,
  ): Promise<void> {
    checkWritable(this.hierarchy);
    let stored: JsonObject = {};
    await updateJson(this.store, metadataKey(this.path, this.#document), async (latest) => {
      if (!latest) throw this.#gone();
      return (stored = await change(latest));
    });
    const attributes = this.format === 3 && isObject(stored.attributes) ? stored.attributes : this.attributes;
    this.adopt({ ...this.#document, stored, attributes });
    await refreshSnapshots(this.store, this.path, this.format);
  }

  #gone(): ProblemError {
    return new ProblemError(
      'not-found',
      `${this.label} has no metadata of its own. Name a node that has, or open the store again.`,
    );
  }
}
