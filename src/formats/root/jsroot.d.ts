// The little of jsroot that we use; it ships no types.
declare module 'jsroot/core' {
  export const internals: { _ZstdStream?: { decompress(packed: Uint8Array): Uint8Array } };
}

declare module 'jsroot/io' {
  export class FileProxy {
    openFile(): Promise<boolean>;
    getFileName(): string;
    getFileSize(): number;
    readBuffer(position: number, size: number): Promise<DataView>;
  }
  export interface File {
    readonly fKeys: readonly { readonly fName: string; readonly fClassName: string }[];
    readObject(name: string): Promise<unknown>;
  }
  export function openFile(proxy: FileProxy): Promise<File | null>;
}

declare module 'jsroot/tree' {
  export interface Branch {
    readonly fName: string;
    readonly fBranches: { readonly arr: readonly Branch[] };
    readonly fLeaves?: { readonly arr: readonly { readonly fTitle: string }[] };
    readonly fBasketSeek?: ArrayLike<number>;
  }
  export interface Tree extends Branch {
    readonly fEntries: number;
  }
  export class TSelector {
    tgtobj: Record<string, unknown>;
    Process: () => void;
    addBranch(branch: Branch, key: string): void;
  }
  export function treeProcess(
    tree: Tree,
    selector: TSelector,
    range: { firstentry: number; numentries: number },
  ): Promise<unknown>;
}
