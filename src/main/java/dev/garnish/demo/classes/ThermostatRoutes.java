package dev.garnish.demo.classes;

import dev.garnish.demo.Result;
import dev.garnish.demo.setup.Decimal;
import java.math.BigDecimal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The thermostat's properties over HTTP. */
@RestController
@RequestMapping("/thermostat")
class ThermostatRoutes {
  private final Thermostat thermostat;

  ThermostatRoutes(Thermostat thermostat) {
    this.thermostat = thermostat;
  }

  @GetMapping("/celsius")
  Result<BigDecimal> celsius() {
    return new Result<>(thermostat.getCelsius());
  }

  @PutMapping("/celsius")
  Result<BigDecimal> setCelsius(@RequestParam @Decimal BigDecimal value) {
    thermostat.setCelsius(value);
    return new Result<>(value);
  }

  @GetMapping("/fahrenheit")
  Result<BigDecimal> fahrenheit() {
    return new Result<>(thermostat.getFahrenheit());
  }

  /** A method that the class does not have, and the bean does. */
  @GetMapping("/manual")
  Result<String> manual() {
    return new Result<>(((Manuals.Documented) thermostat).manual());
  }
}
