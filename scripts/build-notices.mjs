// Writes out/THIRD-PARTY-NOTICES.txt: the licence of every package that the source imports, and of theirs.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from './project.mjs';

const IMPORT = /^(?:import|export)(?! type\b)[^'"`;=]*'([^']+)'|\bimport\('([^']+)'\)/gm;
const PACKAGE_NAME = /^(@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/;
/** Electron ships its own notices. */
const NOT_SHIPPED = /^(electron|@types\/.*)$/;
/** Its standard library is compiled into the kernels; its own dependencies are not. */
const COMPILED_IN = ['assemblyscript'];

const read = (...parts) => readFileSync(join(...parts), 'utf8');
const manifestOf = (folder) => JSON.parse(read(folder, 'package.json'));

function importedPackages() {
  const files = readdirSync(join(root, 'src'), { recursive: true }).filter((file) => /\.tsx?$/.test(file));
  const imports = files.flatMap((file) => [...read(root, 'src', file).matchAll(IMPORT)]);
  return new Set(imports.map((found) => PACKAGE_NAME.exec(found[1] ?? found[2])?.[0]).filter(Boolean));
}

function locate(name, from) {
  const folder = join(from, 'node_modules', name);
  if (existsSync(folder)) return folder;
  return dirname(from) === from ? undefined : locate(name, dirname(from));
}

/** Of jsroot only the reading of files is bundled, which needs none of its dependencies. */
function collect(names, from, found) {
  for (const folder of [...names].map((name) => locate(name, from))) {
    if (!folder || found.has(folder) || NOT_SHIPPED.test(manifestOf(folder).name)) continue;
    const { name, dependencies = {} } = manifestOf(folder);
    collect(name === 'jsroot' ? [] : Object.keys(dependencies), folder, found.add(folder));
  }
  return found;
}

function noticeOf(folder) {
  const { name, version, license, author } = manifestOf(folder);
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (file) => file.isFile() && /^(licen[cs]e|notice|copying)/i.test(file.name),
  );
  const text = files.map((file) => read(folder, file.name).trim()).join('\n\n');
  return `${name} ${version} (${license})\n\n${text || `By ${author?.name ?? author ?? 'its contributors'}.`}\n`;
}

const folders = [
  ...collect(importedPackages(), root, new Set()),
  ...COMPILED_IN.map((name) => locate(name, root)),
];
const notices = [
  'Boresight contains, or is built with parts of, these packages.\n',
  ...[...new Set(folders.map(noticeOf))].sort(),
];
writeFileSync(join(root, 'out/THIRD-PARTY-NOTICES.txt'), notices.join(`\n${'='.repeat(78)}\n`));
