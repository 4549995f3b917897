-- A store as version 0.1.0 wrote it, with plain and keyed scopes. Never make it again.
CREATE TABLE `password_topology_migrations` (
  `id` int(10) unsigned NOT NULL AUTO_INCREMENT,
  `name` varchar(255) DEFAULT NULL,
  `batch` int(11) DEFAULT NULL,
  `migration_time` timestamp NULL DEFAULT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=2 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
INSERT INTO `password_topology_migrations` VALUES
(1,'001_create_audit_store',1,'2026-12-22 03:15:23');
CREATE TABLE `password_topology_migrations_lock` (
  `index` int(10) unsigned NOT NULL AUTO_INCREMENT,
  `is_locked` int(11) DEFAULT NULL,
  PRIMARY KEY (`index`)
) ENGINE=InnoDB AUTO_INCREMENT=2 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
INSERT INTO `password_topology_migrations_lock` VALUES
(1,0);
CREATE TABLE `password_topology_scopes` (
  `scope` varbinary(1020) NOT NULL,
  `key_id` varchar(16) DEFAULT NULL,
  PRIMARY KEY (`scope`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
INSERT INTO `password_topology_scopes` VALUES
(0x5A6FC3AB277320636166C3A9,NULL),
(0x6B65796564,'2c2eb609ff0ea53a'),
(0x7573657273,NULL);
CREATE TABLE `password_topology_usage` (
  `scope` varbinary(1020) NOT NULL,
  `topology` varchar(1024) CHARACTER SET ascii COLLATE ascii_bin NOT NULL,
  `count` bigint(20) NOT NULL CHECK (`count` >= 0),
  PRIMARY KEY (`scope`,`topology`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
INSERT INTO `password_topology_usage` VALUES
(0x5A6FC3AB277320636166C3A9,'ddddssllll',0),
(0x5A6FC3AB277320636166C3A9,'dslllllslllllll',2),
(0x5A6FC3AB277320636166C3A9,'llllllsdu',1),
(0x5A6FC3AB277320636166C3A9,'ululdddds',3),
(0x6B65796564,'34a8e6a9fe8b4c0c34136e2e6ee7d06c3da718b78fd2a8761b5666919ff2d8f6',2),
(0x6B65796564,'9aee6b9dcfbaa8b4e06d1a77f69f351a5a636e46cf9a30b82786dc2b8b6bd936',3),
(0x6B65796564,'9cbd6ce76eb78ef63058a98bd290c7d5942194d910c385593cd03efd3ca8423d',1),
(0x6B65796564,'cd35fc69ad24bf210d3fee8efe2de0b7f1ef1716acaf0d4e7243a0c25a8c0111',0),
(0x7573657273,'ddddssllll',0),
(0x7573657273,'dslllllslllllll',2),
(0x7573657273,'llllllsdu',1),
(0x7573657273,'ululdddds',3);
