export const POOL_SETUP = `
  pool p
  allocate p a`;
