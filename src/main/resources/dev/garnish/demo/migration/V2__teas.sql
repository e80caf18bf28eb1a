create table teas (
  id   int primary key,
  name varchar(40) not null
);

insert into teas (id, name) values
  (1, 'Assam'), (2, 'Ceylon'), (3, 'Darjeeling'), (4, 'Earl Grey'), (5, 'Genmaicha'), (6, 'Gunpowder'),
  (7, 'Keemun'), (8, 'Lapsang'), (9, 'Matcha'), (10, 'Oolong'), (11, 'Pu-erh'), (12, 'Sencha');

-- 20,736 made-up sales, which take no room and have no index.
create view sales as
  select mod(a.id * b.id + c.id * d.id, 12) + 1 as tea_id, 25 * d.id as grams
  from teas a cross join teas b cross join teas c cross join teas d;
