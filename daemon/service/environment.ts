export function numberFromEnvironment(name: string, standard: number): number {
  const value = Number(process.env[name]);
  return value > 0 ? value : standard;
}
