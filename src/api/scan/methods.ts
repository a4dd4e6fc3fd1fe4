export const scanMethods = {};
