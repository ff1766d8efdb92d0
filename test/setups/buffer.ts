export const BUFFER_SETUP = `
  pool p flags=reset
  allocate p a
  allocate p s level=secondary
  record a,s`;

export const FIXED_POOL = `
  pool fixed
  allocate fixed b`;
