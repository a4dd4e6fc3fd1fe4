export { refresh, refreshMethod } from './cache';
export { call } from './call';
export { type CallState, prefetch, useCall } from './useCall';
export { type Job, type JobState, useJob } from './useJob';
