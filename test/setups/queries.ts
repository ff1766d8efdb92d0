export const QUERIES_BEGIN = `
  begin c
  reset-queries c seen count=4
  reset-queries c seen2
  reset-queries c counted`;
