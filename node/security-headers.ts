const policy = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "connect-src 'self'",
  // The menu and dialog components position themselves with inline styles.
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
]

/** Sent with every part of the window, by both hosts. */
export const securityHeaders = {
  'Content-Security-Policy': policy.join('; '),
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
}

/**
 * Sent with the engine's script. The loaders of the WebAssembly modules compile code, and a worker obeys the policy of
 * its own response, so the page stays strict.
 */
export const enginePolicy = policy
  .map((rule) => (rule.startsWith('script-src') ? `${rule} 'unsafe-eval'` : rule))
  .join('; ')
