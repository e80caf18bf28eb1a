package dev.garnish.builtin.ratelimit;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reduces a client's address to the part that the client cannot change at will. */
final class Addresses {
  private static final Pattern IPV4 = Pattern.compile("(\\d{1,3}(?:\\.\\d{1,3}){3})(?::\\w*)?");

  /** In brackets or not, and without brackets perhaps with a port after all eight groups. */
  private static final Pattern IPV6 =
      Pattern.compile(
          "\\[([\\p{XDigit}:.]+)(?:%[^]]*)?](?::\\w*)?|((?:\\p{XDigit}{1,4}:){7}\\p{XDigit}{1,4})(?::\\d+)|([\\p{XDigit}.]*:[\\p{XDigit}:.]*)(?:%.*)?");

  private static final int NETWORK_BYTES = 8;
  private static final int LONGEST = 100;

  private Addresses() {}

  /**
   * An IPv4 address without its port, or an IPv6 address's /64. Whatever is no address counts as
   * one caller.
   */
  static String networkOf(@Nullable String given) {
    String address = given == null || given.length() > LONGEST ? "" : given.strip();
    Matcher four = IPV4.matcher(address);
    if (four.matches()) {
      return four.group(1);
    }
    Matcher six = IPV6.matcher(address);
    try {
      // In brackets, it is never looked up as a name.
      InetAddress parsed =
          six.matches() ? InetAddress.getByName("[" + six.replaceFirst("$1$2$3") + "]") : null;
      if (parsed instanceof Inet6Address && !parsed.isLoopbackAddress()) {
        return HexFormat.of().formatHex(parsed.getAddress(), 0, NETWORK_BYTES) + "/64";
      }
      return parsed == null ? "unknown" : parsed.getHostAddress();
    } catch (UnknownHostException e) {
      return "unknown";
    }
  }
}
