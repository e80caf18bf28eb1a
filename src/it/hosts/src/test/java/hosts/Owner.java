package hosts;

import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;

@Entity
public class Owner {
  @Id @GeneratedValue private Long id;
  private String name;

  @ManyToOne(fetch = FetchType.LAZY)
  private Owner boss;

  @OneToMany(mappedBy = "boss")
  private List<Owner> staff = new ArrayList<>();

  protected Owner() {}

  public Owner(String name) {
    this.name = name;
  }

  public Owner(String name, Owner boss) {
    this.name = name;
    this.boss = boss;
  }

  public List<Owner> getStaff() {
    return staff;
  }

  public String getName() {
    return name;
  }
}
