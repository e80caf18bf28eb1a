package library;

import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.List;

@Entity
public class Shelf {
  @Id private long id;
  private String name;
  @ElementCollection private List<String> titles;

  protected Shelf() {}

  Shelf(long id, String name, List<String> titles) {
    this.id = id;
    this.name = name;
    this.titles = titles;
  }

  public long getId() {
    return id;
  }

  public String getName() {
    return name;
  }

  public void setName(String name) {
    this.name = name;
  }

  public List<String> getTitles() {
    return titles;
  }

  @Override
  public String toString() {
    return name + titles;
  }
}
