export const THREADS_SETUP = `
  pool p flags=reset
  pool r flags=reset
  allocate p a,b,c,spare
  allocate r other
  allocate r s,t level=secondary
  fence f
  record c
  reset c
  free p spare
  trim p
  reset-pool p
  record s
  begin a
  begin b
  barrier b`;
