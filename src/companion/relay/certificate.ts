import 'reflect-metadata';
import { createHash } from 'node:crypto';
import { PemConverter, X509CertificateGenerator } from '@peculiar/x509';

export interface Certificate {
  cert: string;
  key: string;
  hash: string;
}

const HOUR_MS = 3_600_000;

/** A browser trusts a certificate by its hash only if it is ECDSA and lasts under 14 days. */
export async function makeCertificate(): Promise<Certificate> {
  const signingAlgorithm = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
  const keys = await crypto.subtle.generateKey(signingAlgorithm, true, ['sign', 'verify']);
  const certificate = await X509CertificateGenerator.createSelfSigned({
    name: 'CN=Fieldbeam relay',
    notBefore: new Date(Date.now() - HOUR_MS),
    notAfter: new Date(Date.now() + 13 * 24 * HOUR_MS),
    keys,
    signingAlgorithm,
  });
  const privateKey = await crypto.subtle.exportKey('pkcs8', keys.privateKey);
  return {
    cert: certificate.toString('pem'),
    key: PemConverter.encode(privateKey, PemConverter.PrivateKeyTag),
    hash: createHash('sha256').update(new Uint8Array(certificate.rawData)).digest('hex'),
  };
}
