export const pointingMethods = {};
