package dev.garnish.demo.sales;

import java.util.List;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** An ordinary controller. Look inside it to see why it is slow. */
@RestController
class Bestsellers {
  private final SalesReport report;

  Bestsellers(SalesReport report) {
    this.report = report;
  }

  @GetMapping("/bestsellers")
  List<SalesReport.Line> list() {
    return report.topThree();
  }
}
