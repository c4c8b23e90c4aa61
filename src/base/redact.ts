/** Text without the passwords and tokens in its URLs. An SSH user's name is no secret, and stays. */
export function redact(text: string): string {
  if (!text.includes('://')) return text;
  return text
    .replace(/(ssh)?:\/\/([^\s/"'<>]+)@/gi, (whole, ssh: string | undefined, user: string) =>
      ssh && !user.includes(':') ? whole : `${ssh ?? ''}://`,
    )
    .replace(/([?&][\w-]{0,30}(?:token|password|secret|signature|api_?key)=)(?!\{)[^\s&#"']+/gi, '$1***');
}
