package dev.garnish.demo.calc;

import dev.garnish.annotation.Route;
import dev.garnish.annotation.Timing;
import dev.garnish.demo.Result;
import java.math.BigInteger;
import org.hibernate.validator.constraints.Range;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.RequestParam;

/** Something worth timing. */
@Component
class Squares {

  @Route("/squares")
  @Timing(slow = "250ms")
  Result<BigInteger> sum(@RequestParam @Range(max = 10_000_000) long n) {
    BigInteger total = BigInteger.ZERO;
    long part = 0;
    for (long i = 0; i < n; i++) {
      // The sum outgrows a long at about three million.
      if (part > Long.MAX_VALUE - i * i) {
        total = total.add(BigInteger.valueOf(part));
        part = 0;
      }
      part += i * i;
    }
    return new Result<>(total.add(BigInteger.valueOf(part)));
  }
}
