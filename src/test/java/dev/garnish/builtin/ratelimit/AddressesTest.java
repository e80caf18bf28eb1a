package dev.garnish.builtin.ratelimit;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AddressesTest {
  @ParameterizedTest
  @CsvSource({
    "203.0.113.2, 203.0.113.2",
    "203.0.113.2:5001, 203.0.113.2",
    "::ffff:203.0.113.2, 203.0.113.2",
    "2001:db8::1, 20010db800000000/64",
    "[2001:DB8:0:0:a::5]:443, 20010db800000000/64",
    "2001:db8:0:0:0:0:0:9:5001, 20010db800000000/64",
    "2001:db8:0:1::1%eth0, 20010db800000001/64",
    "::1, 0:0:0:0:0:0:0:1",
    "_hidden, unknown",
    "a:b, unknown",
    ", unknown"
  })
  void aClientCannotBecomeANewCallerByItsPortOrItsInterface(String address, String caller) {
    assertThat(Addresses.networkOf(address)).isEqualTo(caller);
  }
}
