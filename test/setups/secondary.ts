export const SECONDARY_SETUP = `
  pool p flags=reset
  allocate p a,b
  allocate p s,t,u,v level=secondary
  record s,t
  record a executes=s,t
  reset a`;
