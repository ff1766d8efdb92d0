export const MISTAKES_SETUP = `
  pool p flags=reset
  allocate p a,b
  fence f
  record a,b
  submit q a fence=f
  wait f
  reset-fence f
  reset a
  record a`;
