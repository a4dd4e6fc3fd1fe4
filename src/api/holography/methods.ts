import { z } from 'zod';
import { method } from '../method';
import { optionShape, outputOptions, workerOptions } from '../options';
import { inputPath } from '../paths';
import { givenMapsSchema } from './dictionary';
import {
  averagingOptions,
  beamOptions,
  dictionaryFileOption,
  dictionaryOptions,
  memoryOption,
  parallelOption,
  pointingOptions,
  pointNameOption,
} from './options';
import type {
  BeamView,
  ExtractionResult,
  HologContents,
  MemoryEstimate,
  ObservationPlan,
  PointContents,
  PointingResult,
  Raster,
} from './types';

const threadOptions = { ...parallelOption, ...workerOptions };
const selectionOptions = { ...pointNameOption, ...dictionaryFileOption, ...dictionaryOptions };

export const extractPointingOptions = { ...pointingOptions, ...outputOptions, ...threadOptions };
export const planOptions = { ...selectionOptions, ...outputOptions, ...threadOptions };
export const memoryOptions = { ...selectionOptions, ...averagingOptions, ...memoryOption, ...threadOptions };
export const extractOptions = { ...memoryOptions, ...outputOptions };

const path = inputPath;
/** A dictionary that was edited on screen, in place of a file. */
const maps = givenMapsSchema.optional();

export const holographyMethods = {
  'holography.extractPointing': method(
    z.object({ path, ...optionShape(extractPointingOptions) }),
  ).returns<PointingResult>(),
  /** Writes nothing but the dictionary, and that only when `out` is given. */
  'holography.plan': method(z.object({ path, ...optionShape(planOptions) })).returns<ObservationPlan>(),
  'holography.memory': method(
    z.object({ path, maps, ...optionShape(memoryOptions) }),
  ).returns<MemoryEstimate>(),
  'holography.extract': method(
    z.object({ path, maps, ...optionShape(extractOptions) }),
  ).returns<ExtractionResult>(),
  'holography.openPoint': method(z.object({ path })).returns<PointContents>(),
  'holography.openHolog': method(z.object({ path })).returns<HologContents>(),
  /** One antenna of a pointing file, thinned evenly if it is long. */
  'holography.track': method(z.object({ path, antenna: z.string() })).returns<Raster>(),
  'holography.beam': method(z.object({ path, ...optionShape(beamOptions) })).returns<BeamView>(),
};
