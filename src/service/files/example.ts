import { join } from 'node:path';
import { VERSION } from '@/api/version';
import { homeFolder } from './home';

export function examplePath(): string {
  return join(homeFolder(), 'examples', VERSION, 'example.zarr');
}
