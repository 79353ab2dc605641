import { useSearchParams } from 'react-router';

/** A list's search or filter. It is kept in the address, so it is still there after Back or a reload. */
export function useCriterion(name: string): [string, (value: string) => void] {
  const [address, setAddress] = useSearchParams();
  const set = (value: string): void => {
    const next = new URLSearchParams(address);
    if (value) next.set(name, value);
    else next.delete(name);
    setAddress(next, { replace: true });
  };
  return [address.get(name) ?? '', set];
}
