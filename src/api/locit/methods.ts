export const locitMethods = {};
