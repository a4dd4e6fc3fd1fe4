export const eventsMethods = {};
