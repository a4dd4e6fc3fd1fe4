export const simulationMethods = {};
