package dev.garnish.demo.sales;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Makes a classic mistake on purpose: one query for the teas, and then one more for each tea. */
@Service
class SalesReport {
  private final JdbcClient jdbc;

  record Tea(int id, String name) {}

  record Line(String tea, long kilos) {}

  SalesReport(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  public List<Line> topThree() {
    List<Line> lines = new ArrayList<>();
    for (Tea tea : jdbc.sql("select id, name from teas").query(Tea.class).list()) {
      lines.add(new Line(tea.name(), gramsSold(tea) / 1000));
    }
    lines.sort(Comparator.comparingLong(Line::kilos).reversed().thenComparing(Line::tea));
    return lines.stream().limit(3).toList();
  }

  private long gramsSold(Tea tea) {
    return jdbc.sql("select coalesce(sum(grams), 0) from sales where tea_id = ?")
        .param(tea.id())
        .query(Long.class)
        .single();
  }
}
