-- A store as version 0.1.0 wrote it, with plain and keyed scopes. Never make it again.
CREATE TABLE `password_topology_migrations` (`id` integer not null primary key autoincrement, `name` varchar(255), `batch` integer, `migration_time` datetime);
INSERT INTO password_topology_migrations VALUES (1, '001_create_audit_store', 1, 1797909323992);
CREATE TABLE `password_topology_migrations_lock` (`index` integer not null primary key autoincrement, `is_locked` integer);
INSERT INTO password_topology_migrations_lock VALUES (1, 0);
CREATE TABLE password_topology_scopes (
      scope text NOT NULL PRIMARY KEY,
      key_id varchar(16)
    ) WITHOUT ROWID;
INSERT INTO password_topology_scopes VALUES ('Zoë''s café', NULL);
INSERT INTO password_topology_scopes VALUES ('keyed', '2c2eb609ff0ea53a');
INSERT INTO password_topology_scopes VALUES ('users', NULL);
CREATE TABLE password_topology_usage (
      scope text NOT NULL,
      topology text NOT NULL,
      count bigint NOT NULL CHECK (count >= 0),
      PRIMARY KEY (scope, topology)
    ) WITHOUT ROWID;
INSERT INTO password_topology_usage VALUES ('Zoë''s café', 'ddddssllll', 0);
INSERT INTO password_topology_usage VALUES ('Zoë''s café', 'dslllllslllllll', 2);
INSERT INTO password_topology_usage VALUES ('Zoë''s café', 'llllllsdu', 1);
INSERT INTO password_topology_usage VALUES ('Zoë''s café', 'ululdddds', 3);
INSERT INTO password_topology_usage VALUES ('keyed', '34a8e6a9fe8b4c0c34136e2e6ee7d06c3da718b78fd2a8761b5666919ff2d8f6', 2);
INSERT INTO password_topology_usage VALUES ('keyed', '9aee6b9dcfbaa8b4e06d1a77f69f351a5a636e46cf9a30b82786dc2b8b6bd936', 3);
INSERT INTO password_topology_usage VALUES ('keyed', '9cbd6ce76eb78ef63058a98bd290c7d5942194d910c385593cd03efd3ca8423d', 1);
INSERT INTO password_topology_usage VALUES ('keyed', 'cd35fc69ad24bf210d3fee8efe2de0b7f1ef1716acaf0d4e7243a0c25a8c0111', 0);
INSERT INTO password_topology_usage VALUES ('users', 'ddddssllll', 0);
INSERT INTO password_topology_usage VALUES ('users', 'dslllllslllllll', 2);
INSERT INTO password_topology_usage VALUES ('users', 'llllllsdu', 1);
INSERT INTO password_topology_usage VALUES ('users', 'ululdddds', 3);
