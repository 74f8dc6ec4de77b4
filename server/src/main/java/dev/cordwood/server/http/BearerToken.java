package dev.cordwood.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/// A secret that clients must send in their `Authorization` header.
final class BearerToken {
  private static final String SCHEME = "Bearer ";

  private final byte[] secret;

  BearerToken(String secret) {
    this.secret = secret.getBytes(UTF_8);
  }

  boolean admits(@Nullable String authorization) {
    if (authorization == null
        || !authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
      return false;
    }
    byte[] offered = authorization.substring(SCHEME.length()).strip().getBytes(UTF_8);
    // Its time depends only on the length of its first argument, so it shows nothing of the secret.
    return MessageDigest.isEqual(offered, secret);
  }
}
