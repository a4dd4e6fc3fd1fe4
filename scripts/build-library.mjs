// Builds `boresight/zarr` into out/library: one bundle with lazy codecs, and its type declarations.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { root } from './project.mjs';

const [source, outDir] = [join(root, 'src'), join(root, 'out/library')];
const entry = join(source, 'library/zarr.ts');
const types = join(outDir, 'types');

function isUpToDate() {
  const built = join(types, 'library/zarr.d.ts');
  const folders = ['api', 'formats', 'library'].map((name) => join(source, name));
  const files = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
  );
  return (
    existsSync(built) &&
    [...files, join(root, 'package-lock.json')].every(
      (file) => statSync(file).mtimeMs < statSync(built).mtimeMs,
    )
  );
}

async function bundle() {
  const { build } = await import('vite');
  await build({
    configFile: false,
    root,
    logLevel: 'warn',
    resolve: { alias: { '@': source } },
    assetsInclude: ['**/*.wasm'],
    ssr: { noExternal: true },
    build: {
      ssr: entry,
      outDir,
      target: 'node20',
      copyPublicDir: false,
      // The app loads zips and HTTP lazily; the library exports them outright.
      rollupOptions: {
        onwarn: (warning, warn) => warning.code === 'INEFFECTIVE_DYNAMIC_IMPORT' || warn(warning),
      },
    },
  });
}

/** Node's resolution needs relative paths that name their files. */
function specifierFrom(file, specifier) {
  const target = specifier.startsWith('@/')
    ? join(source, specifier.slice(2))
    : join(dirname(file), specifier);
  const path = existsSync(`${target}.ts`) ? `${target}.js` : join(target, 'index.js');
  return `./${relative(dirname(file), path).replaceAll('\\', '/')}`;
}

async function declare() {
  const { default: ts } = await import('typescript');
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const emit = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true };
  const program = ts.createProgram([entry], {
    ...options,
    ...emit,
    types: ['node'],
    rootDir: source,
    outDir: types,
  });
  const { emitSkipped } = program.emit(undefined, (path, text, _mark, _onError, [{ fileName }]) => {
    const rewrite = (_, before, specifier) => `${before}'${specifierFrom(fileName, specifier)}'`;
    ts.sys.writeFile(path, text.replace(/(from |import\()['"]([.@][./][^'"]*)['"]/g, rewrite));
  });
  if (emitSkipped)
    throw new Error("The library's type declarations could not be written. Run tsc to see why.");
}

if (!isUpToDate()) {
  await bundle();
  await declare();
}
