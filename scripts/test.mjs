import { installAndBuild, runNode } from './project.mjs';

installAndBuild();
runNode('node_modules/vitest/vitest.mjs', ['run', ...process.argv.slice(2)]);
