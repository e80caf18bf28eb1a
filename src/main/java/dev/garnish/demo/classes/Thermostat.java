package dev.garnish.demo.classes;

import dev.garnish.annotation.Guard;
import dev.garnish.annotation.Logging;
import java.math.BigDecimal;
import org.springframework.stereotype.Component;

/** A class decorator logs each read and write, and a guard does a property setter's checking. */
@Component
@Logging
class Thermostat {
  private volatile BigDecimal celsius = BigDecimal.valueOf(20);

  public BigDecimal getCelsius() {
    return celsius;
  }

  @Guard(
      value = "#celsius >= 5 and #celsius <= 30",
      message = "The temperature must be from 5 to 30.")
  public void setCelsius(BigDecimal celsius) {
    this.celsius = celsius;
  }

  /** Read-only. It reads the field, since {@code getCelsius()} on this would not be logged. */
  public BigDecimal getFahrenheit() {
    return celsius.multiply(new BigDecimal("1.8")).add(BigDecimal.valueOf(32));
  }
}
