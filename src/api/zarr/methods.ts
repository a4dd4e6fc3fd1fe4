export const zarrMethods = {};
