export const holographyMethods = {};
