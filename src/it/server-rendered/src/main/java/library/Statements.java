package library;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.hibernate.resource.jdbc.spi.StatementInspector;

/** Records the SQL that Hibernate runs. */
public class Statements implements StatementInspector {
  static final List<String> RUN = new CopyOnWriteArrayList<>();

  @Override
  public String inspect(String sql) {
    RUN.add(sql);
    return sql;
  }
}
