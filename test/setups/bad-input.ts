export const BAD_INPUT_SETUP = `
  pool p flags=reset
  allocate p a,b
  allocate p s level=secondary
  fence f
  record a,b,s`;
