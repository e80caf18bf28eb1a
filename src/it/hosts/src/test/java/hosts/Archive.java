package hosts;

import org.springframework.data.jpa.repository.JpaRepository;

/** Declares nothing. */
public interface Archive extends JpaRepository<Owner, Long> {}
