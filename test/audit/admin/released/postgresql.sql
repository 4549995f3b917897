-- A store as version 0.1.0 wrote it, with plain and keyed scopes. Never make it again.
CREATE TABLE public.password_topology_migrations (
    id integer NOT NULL,
    name character varying(255),
    batch integer,
    migration_time timestamp with time zone
);
CREATE SEQUENCE public.password_topology_migrations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.password_topology_migrations_id_seq OWNED BY public.password_topology_migrations.id;
CREATE TABLE public.password_topology_migrations_lock (
    index integer NOT NULL,
    is_locked integer
);
CREATE SEQUENCE public.password_topology_migrations_lock_index_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.password_topology_migrations_lock_index_seq OWNED BY public.password_topology_migrations_lock.index;
CREATE TABLE public.password_topology_scopes (
    scope text NOT NULL COLLATE pg_catalog."C",
    key_id character varying(16)
);
CREATE TABLE public.password_topology_usage (
    scope text NOT NULL COLLATE pg_catalog."C",
    topology text NOT NULL COLLATE pg_catalog."C",
    count bigint NOT NULL,
    CONSTRAINT password_topology_usage_count_check CHECK ((count >= 0))
);
ALTER TABLE ONLY public.password_topology_migrations ALTER COLUMN id SET DEFAULT nextval('public.password_topology_migrations_id_seq'::regclass);
ALTER TABLE ONLY public.password_topology_migrations_lock ALTER COLUMN index SET DEFAULT nextval('public.password_topology_migrations_lock_index_seq'::regclass);
INSERT INTO public.password_topology_migrations VALUES (1, '001_create_audit_store', 1, '2026-12-22 03:15:23.403+00');
INSERT INTO public.password_topology_migrations_lock VALUES (1, 0);
INSERT INTO public.password_topology_scopes VALUES ('users', NULL);
INSERT INTO public.password_topology_scopes VALUES ('Zoë''s café', NULL);
INSERT INTO public.password_topology_scopes VALUES ('keyed', '2c2eb609ff0ea53a');
INSERT INTO public.password_topology_usage VALUES ('users', 'ululdddds', 3);
INSERT INTO public.password_topology_usage VALUES ('users', 'dslllllslllllll', 2);
INSERT INTO public.password_topology_usage VALUES ('users', 'llllllsdu', 1);
INSERT INTO public.password_topology_usage VALUES ('users', 'ddddssllll', 0);
INSERT INTO public.password_topology_usage VALUES ('Zoë''s café', 'ululdddds', 3);
INSERT INTO public.password_topology_usage VALUES ('Zoë''s café', 'dslllllslllllll', 2);
INSERT INTO public.password_topology_usage VALUES ('Zoë''s café', 'llllllsdu', 1);
INSERT INTO public.password_topology_usage VALUES ('Zoë''s café', 'ddddssllll', 0);
INSERT INTO public.password_topology_usage VALUES ('keyed', '9aee6b9dcfbaa8b4e06d1a77f69f351a5a636e46cf9a30b82786dc2b8b6bd936', 3);
INSERT INTO public.password_topology_usage VALUES ('keyed', '34a8e6a9fe8b4c0c34136e2e6ee7d06c3da718b78fd2a8761b5666919ff2d8f6', 2);
INSERT INTO public.password_topology_usage VALUES ('keyed', '9cbd6ce76eb78ef63058a98bd290c7d5942194d910c385593cd03efd3ca8423d', 1);
INSERT INTO public.password_topology_usage VALUES ('keyed', 'cd35fc69ad24bf210d3fee8efe2de0b7f1ef1716acaf0d4e7243a0c25a8c0111', 0);
SELECT pg_catalog.setval('public.password_topology_migrations_id_seq', 1, true);
SELECT pg_catalog.setval('public.password_topology_migrations_lock_index_seq', 1, true);
ALTER TABLE ONLY public.password_topology_migrations_lock
    ADD CONSTRAINT password_topology_migrations_lock_pkey PRIMARY KEY (index);
ALTER TABLE ONLY public.password_topology_migrations
    ADD CONSTRAINT password_topology_migrations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.password_topology_scopes
    ADD CONSTRAINT password_topology_scopes_pkey PRIMARY KEY (scope);
ALTER TABLE ONLY public.password_topology_usage
    ADD CONSTRAINT password_topology_usage_pkey PRIMARY KEY (scope, topology);
