/** The last part of a path or URL, on any system. */
export function baseName(path: string): string {
  return /([^\\/]*)[\\/]*$/.exec(path)![1]!;
}

/** Everything before the last part, with its separator. */
export function folderOf(path: string): string {
  return path.replace(/[^\\/]*[\\/]*$/, '');
}

/** `besideDataset('/d/run.zarr', 'scan.zarr')` is `/d/run.scan.zarr`: a name that `serve` may write. */
export function besideDataset(path: string, suffix: string): string {
  const stem = baseName(path).replace(/(\.zarr)?(?<=.)\.[^.]*$/, '');
  return `${folderOf(path)}${stem}.${suffix}`;
}
