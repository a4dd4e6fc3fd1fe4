export const tableMethods = {};
