import { z } from 'zod';

export type Access = 'read' | 'write';

export interface NamedPath {
  readonly path: string;
  readonly access: Access;
}

let collected: NamedPath[] | undefined;

function pathSchema(access: Access): z.ZodString {
  return z
    .string()
    .min(1, 'must not be empty')
    .refine((path) => {
      collected?.push({ path, access });
      return !path.includes('\0');
    }, 'must not hold a NUL character');
}

/** Every path in a request must be one of these two, so that `serve` can confine it. */
export const inputPath = pathSchema('read');
export const outputPath = pathSchema('write');

/** Parses a request and lists the paths in it, however deeply they are nested. */
export function parseWithPaths<Schema extends z.ZodType>(
  schema: Schema,
  request: unknown,
): { parsed: z.ZodSafeParseResult<z.output<Schema>>; paths: NamedPath[] } {
  const paths: NamedPath[] = [];
  collected = paths;
  try {
    return { parsed: schema.safeParse(request), paths };
  } finally {
    collected = undefined;
  }
}
